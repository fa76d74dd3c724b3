/**
 * The dependencies that the built program loads from node_modules: they hold native code, fonts or data files, or few
 * commands need them. All others are bundled, since loading their many small files would be most of a command's time.
 */
export const EXTERNALS = [
  "@e965/xlsx",
  "@fastify/helmet",
  "@fastify/multipart",
  "@fastify/static",
  "@fastify/swagger",
  "@resvg/resvg-js",
  "@serialport/parser-readline",
  "dejavu-fonts-ttf",
  "fastify",
  "modbus-serial",
  "open",
  "serialport",
  "socket.io",
  "write-excel-file",
];
