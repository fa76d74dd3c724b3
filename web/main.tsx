import "@fontsource-variable/inter/wght.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/content.css";
import { render } from "preact";
import { settleLanguage } from "./client/language.ts";
import { App } from "./frame/app.tsx";

settleLanguage().then(() => render(<App />, document.getElementById("app") as HTMLElement));
