// Each module ties itself to its part of the page, and to the state.

import "./presets.js";
import "./form.js";
import "./colours.js";
import "./outline_file.js";
import "./drops.js";
import "./edge_editor.js";
import "./dragging.js";
import "./player.js";
import "./report.js";
import "./sheets.js";
import "./size.js";
import "./status.js";
import "./steps.js";
import "./download.js";
import "./thumbnails.js";
import "./undo.js";
import "./wall_handles.js";
import { openAddress } from "./state.js";

addEventListener("popstate", openAddress);
openAddress();
