declare module "jstat" {
  const jStat: { tukey: Record<"cdf" | "inv", (value: number, groups: number, df: number) => number> };
  export default jStat;
}
