// Listeners run in the order of these imports: the selection is put right before anything is drawn, and sound is asked for before plots.

import "./selection.js";
import "./scene.js";
import "./transport.js";
import "./messages.js";
import "./views.js";
import "./inspector.js";
import "./choices.js";
import "./reflections.js";
import "./decay.js";
import "./correlation.js";
import "./shortcuts.js";
import { watchFile } from "./file.js";

watchFile();
