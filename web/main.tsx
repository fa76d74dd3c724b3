import "@fontsource-variable/inter/wght.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/content.css";
import { render } from "preact";
import { App } from "./frame/app.tsx";

render(<App />, document.getElementById("app") as HTMLElement);
