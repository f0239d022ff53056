import { showControls } from "./controls.js";
import { fieldsOf, fromTemplate, mirror, say, setText, showState } from "./dom.js";
import { count, percent, timing } from "./format.js";

const [usualLimit, largestLimit] = [10, 1000];

export class JobList {
  #root = document.getElementById("jobs");
  #fields = fieldsOf(this.#root);
  #limit = usualLimit;
  #refresh;

  constructor(refresh) {
    this.#refresh = refresh;
    this.#fields.filter.onchange = refresh;
    this.#fields.more.onclick = () => {
      this.#limit = Math.min(largestLimit, 5 * this.#limit);
      refresh();
    };
  }

  /** The query that asks for the jobs to show. */
  get query() {
    const state = this.#fields.filter.value;
    return new URLSearchParams({ limit: this.#limit, ...(state && { state }) });
  }

  show(jobs, counts, openId) {
    const { filter, note, more } = this.#fields;
    const all = Object.values(counts).reduce((sum, each) => sum + each);
    [...filter.options].forEach(option => setText(option, `${option.value || "all"} (${counts[option.value] ?? all})`));

    const total = counts[filter.value] ?? all;
    const empty = all === 0 ? "No jobs yet. Send one with: renderfarm submit scene.yaml" : `No job is ${filter.value}.`;
    setText(note, total === 0 ? empty : total > jobs.length ? `${jobs.length} of ${count(total, "job")}.` : "");
    more.hidden = total <= jobs.length || this.#limit === largestLimit;
    const rows = this.#root.querySelector("tbody");
    mirror(rows, jobs, job => job.id, () => fromTemplate("job-row"), (row, job) => this.#fill(row, job, openId));
  }

  warn(text) {
    say(this.#fields.error, text);
  }

  focus(id) {
    const row = [...this.#root.querySelectorAll("tbody tr")].find(each => each.dataset.key === id);
    (row ? fieldsOf(row).name : this.#fields.filter).focus();
  }

  #fill(row, job, openId) {
    const fields = fieldsOf(row);
    row.ariaCurrent = String(job.id === openId);
    setText(fields.name, job.name);
    fields.name.href = `#${job.id}`;
    setText(fields.id, job.id);
    showState(fields.state, job.state);
    fields.progress.value = job.tasksDone / job.tasksTotal;
    setText(fields.percent, percent(job.tasksDone / job.tasksTotal));
    setText(fields.time, timing(job));
    showControls(fields, job, this.#fields.error, this.#refresh);
  }
}
