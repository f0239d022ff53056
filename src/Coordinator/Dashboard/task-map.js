// A job's tasks: time across, a row for each source group and stage, and each cell in the colour of the node that did it.

import { make, mirror, setText } from "./dom.js";
import { colourOf, count, duration } from "./format.js";

const causes = { nodeLost: "the node was lost", overtaken: "it was too slow", outputLost: "its output was lost" };
const byIndex = (_, index) => index;

export function showTaskMap(fields, map, job) {
  const cells = map.rows.flatMap(row => row.cells);
  const retries = cells.reduce((sum, cell) => sum + cell.retries, 0);
  fields.map.ariaLabel = `A map of ${count(job.tasksTotal, "task")}: ${job.tasksDone} done, and ${retries} tried again.`;
  mirror(fields.map, map.rows, byIndex, () => make("div", "map-row", make("span"), make("div")), (element, row) => {
    setText(element.firstChild, row.name);
    const update = (square, cell, column) => paint(square, cell, describe(map, row, column), map);
    mirror(element.lastChild, row.cells, byIndex, () => make("i"), update);
  });
  setText(fields.end, duration(job.duration));
  showLegend(fields.legend, map, cells, retries);
  showRetries(fields.retries, map.retries, retries);
}

function describe(map, row, column) {
  const first = column * map.segmentsPerCell;
  const last = Math.min(map.segments, first + map.segmentsPerCell) - 1;
  return `${row.name}, ${first === last ? `segment ${first}` : `segments ${first} to ${last}`}`;
}

function paint(square, cell, place, map) {
  const node = map.nodes[cell.node]?.address;
  square.className = `cell${cell.running > 0 ? " running" : ""}${cell.retries > 0 ? " retried" : ""}`;
  square.style.setProperty("--colour", node ? colourOf(node) : null);
  square.style.setProperty("--done", `${100 * cell.done / cell.tasks}%`);
  const lines = [place, `${cell.done} of ${cell.tasks} done`, node, cell.retries > 0 && `${cell.retries} tried again`];
  square.title = lines.filter(Boolean).join("\n");
}

function showLegend(list, map, cells, retries) {
  const entries = [
    ...map.nodes.toSorted((a, b) => a.address.localeCompare(b.address))
      .map(node => ({ text: `${node.address}: ${count(node.tasksDone, "task")}`, colour: colourOf(node.address) })),
    cells.some(cell => cell.done > 0 && cell.node === null) && { text: "done; the node is no longer on record" },
    cells.some(cell => cell.running > 0) && { text: "under way", look: "running" },
    cells.some(cell => cell.done < cell.tasks) && { text: "not done", look: "waiting" },
    retries > 0 && { text: "tried again", look: "waiting retried" },
  ].filter(Boolean);
  mirror(list, entries, byIndex, () => make("li", "", make("span"), " ", make("span")), (item, entry) => {
    item.firstChild.className = `swatch ${entry.look ?? ""}`;
    item.firstChild.style.setProperty("--colour", entry.colour ?? null);
    setText(item.lastChild, entry.text);
  });
}

function showRetries(details, latest, total) {
  details.hidden = total === 0;
  const shown = total > latest.length ? `; the last ${latest.length}` : "";
  setText(details.firstElementChild, `${count(total, "attempt")} came to nothing${shown}`);
  mirror(details.lastElementChild, latest, byIndex, () => make("li"), (item, retry) => {
    const task = retry.node ? `${retry.task} on ${retry.node}` : retry.task;
    setText(item, `${new Date(retry.at).toLocaleTimeString()}: ${task}: ${retry.error ?? causes[retry.outcome]}`);
  });
}
