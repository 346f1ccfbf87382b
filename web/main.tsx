import { render } from "preact";
import { App } from "./app.tsx";
import { followPointedSite } from "./frames/pointed-site.ts";
import "./theme.css";
import "./controls/controls.css";
import "./shell/shell.css";
import "./chart/chart.css";
import "./sites/sites.css";
import "./frames/frames.css";
import "./source/source.css";

followPointedSite();
render(<App />, document.getElementById("app") ?? document.body);
