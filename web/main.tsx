import { render } from "preact";
import { App } from "./app.tsx";
import { followPointedSite } from "./parts/pointed-site.ts";
import "./styles/theme.css";
import "./styles/controls.css";
import "./styles/page.css";
import "./styles/chart.css";
import "./styles/tables.css";
import "./styles/stacks.css";
import "./styles/source.css";

followPointedSite();
render(<App />, document.getElementById("app") ?? document.body);
