// Draws each .plot from the JSON inside it. `rcdbPlots.drawAll()` draws those added to the page later.
// Those inside [data-static-plots] take no clicks, and wait until they come into view or are printed.
import { figureOf, screenLayout, styledTrace } from "./look.js";
import { isMonochrome, setMonochrome, showChoices } from "./tools.js";

const { specimenAddress } = document.querySelector("[data-specimen-address]").dataset; // that of a specimen whose id is "ID"
const WAITING = ".plot:not([data-drawn])";
const plain = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const isStatic = (plot) => Boolean(plot.closest("[data-static-plots]"));

// The figures of a page share one list of [id, name, paper]; a trace's `specimens` are places in it.
let specimens;
function specimensAt(places) {
  specimens ??= JSON.parse(document.getElementById("plot-specimens").textContent);
  const rows = places.map((place) => specimens[place]);
  return {
    text: rows.map(([id, name, paper]) => `<b>${id}</b> ${plain(name)}${paper ? `<br>${plain(paper)}` : ""}`),
    specimenIds: rows.map(([id]) => id),
    links: rows.map(([id]) => specimenAddress.replace(/ID(?!.*ID)/, id)),
  };
}

function followClicks(plot, area) {
  const linkOf = (event) => event.points[0].data.links?.[event.points[0].pointIndex];
  area.on("plotly_hover", (event) => area.classList.toggle("pointing", Boolean(linkOf(event))));
  area.on("plotly_unhover", () => area.classList.remove("pointing"));
  // Plotly looks under a moving pointer only every 50 ms, so a quick click would be lost or take the point before.
  // Having forgotten its last look, it looks again when the button is released.
  area.addEventListener("pointerdown", () => Plotly.Fx.unhover(area));
  area.on("plotly_click", (event) => {
    if (!linkOf(event)) return;
    // A page can take the click for itself, by cancelling this event.
    const id = event.points[0].data.specimenIds?.[event.points[0].pointIndex];
    if (id && !plot.dispatchEvent(new CustomEvent("specimen-click", { detail: id, bubbles: true, cancelable: true }))) return;
    const address = window.rcdbInSnapshot?.(linkOf(event)) ?? linkOf(event);
    if (event.event.ctrlKey || event.event.metaKey) window.open(address);
    else location.assign(address);
  });
}

async function draw(plot) {
  const [area, figure, staticPlot] = [plot.querySelector(".plot-area"), figureOf(plot), isStatic(plot)];
  const isNew = !plot.dataset.drawn;
  plot.dataset.drawn = "started";
  const look = { isMonochrome: isMonochrome(), markerSize: staticPlot ? 6 : 8 };
  const traces = figure.data.map((trace) => ({ ...styledTrace(trace, look), ...(trace.specimens && !staticPlot ? specimensAt(trace.specimens) : {}) }));
  const layout = screenLayout(figure, area, staticPlot ? 11 : 13, look.isMonochrome);
  await Plotly.react(area, traces, layout, { responsive: true, displayModeBar: false, staticPlot });
  plot.dataset.drawn = "yes";
  if (isNew && !staticPlot) followClicks(plot, area);
}

async function drawInTurn(plots, onEach) {
  for (const [place, plot] of plots.entries()) {
    if (!plot.dataset.drawn) await draw(plot);
    onEach?.(place + 1, plots.length);
    await new Promise((resume) => setTimeout(resume)); // a page of many figures stays responsive
  }
}

const waiting = () => [...document.querySelectorAll(WAITING)];
const inView = new IntersectionObserver(
  (entries) => drawInTurn(entries.filter((entry) => entry.isIntersecting).map((entry) => entry.target)),
  { rootMargin: "400px" },
);

async function drawAll() {
  showChoices();
  inView.disconnect();
  for (const plot of waiting().filter(isStatic)) inView.observe(plot);
  await drawInTurn(waiting().filter((plot) => !isStatic(plot)));
}

document.addEventListener("change", async ({ target }) => {
  if (!target.matches("[data-monochrome]")) return;
  setMonochrome(target.checked);
  for (const plot of document.querySelectorAll(".plot[data-drawn]")) {
    if (isStatic(plot)) delete plot.dataset.drawn;
    else draw(plot);
  }
  await drawAll();
});

document.querySelector("[data-print-plots]")?.addEventListener("click", async ({ target }) => {
  const label = target.textContent;
  target.disabled = true;
  await drawInTurn(waiting(), (done, all) => (target.textContent = `${target.dataset.printPlots} ${done}/${all}`));
  Object.assign(target, { disabled: false, textContent: label });
  print();
});
// The browser's own Print command does not wait, but Plotly draws these figures without a pause.
addEventListener("beforeprint", () => waiting().forEach(draw));

window.rcdbPlots = { drawAll };
if (isMonochrome() && !location.hash) setMonochrome(true);
drawAll();
