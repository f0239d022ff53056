import { fieldsOf, fromTemplate, mirror, setText, showState } from "./dom.js";
import { colourOf, count, percent, speed } from "./format.js";

export function showNodes(nodes) {
  const root = document.getElementById("nodes");
  root.querySelector("[data-field=none]").hidden = nodes.length > 0;
  mirror(root.querySelector("tbody"), nodes, node => node.address, () => fromTemplate("node-row"), fill);
}

function fill(row, node) {
  const fields = fieldsOf(row);
  row.style.setProperty("--colour", colourOf(node.address));
  setText(fields.address, node.address);
  showState(fields.state, node.state);
  fields.load.value = node.busy;
  setText(fields.threads, `${percent(node.busy)} of ${count(node.threads, "thread")}`);
  setText(fields.speed, speed(node.speed));
  setText(fields.tasks, `${node.tasksRunning} running, ${node.tasksDone.toLocaleString("en")} done`);
  setText(fields.trouble, node.tasksFailed > 0 ? `${node.tasksFailed} failed: ${node.lastError}` : "");
}
