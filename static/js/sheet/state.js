// What the sheet holds, how it is changed and undone, and how it talks to the server.
// `state` is all that the user can change: plain texts, which only the server reads. `opened` is the paper as it is stored.
const Sheet = (() => {
  const root = document.getElementById("sheet");
  const json = (id) => JSON.parse(document.getElementById(id).textContent);
  const MAX_UNDO = 200;
  let past = [];
  let future = [];

  const sheet = {
    root,
    words: json("sheet-words"),
    opened: json("sheet-opened"),
    state: null,
    areas: {},

    on: (name, listener) => root.addEventListener(`sheet-${name}`, ({ detail }) => listener(detail)),
    emit: (name, detail = {}) => root.dispatchEvent(new CustomEvent(`sheet-${name}`, { detail })),
    phrase: (name, values = {}) => sheet.words[name].replace(/\{(\w+)\}/g, (_match, key) => values[key]),
    folded: (text = "") => text.normalize("NFKC").replace(/\s/g, ""),
    newId: () => [...crypto.getRandomValues(new Uint8Array(8))].map((byte) => byte.toString(16).padStart(2, "0")).join(""),

    element(tag, className, ...content) {
      const element = Object.assign(document.createElement(tag), { className });
      element.append(...content.filter(Boolean));
      return element;
    },

    button(className, text, action) {
      const button = Object.assign(sheet.element("button", className, text), { type: "button" });
      button.addEventListener("click", action);
      return button;
    },

    // The arrows lead from a search box through the buttons that it found. Enter takes the first, once the search is done.
    // Gives the function that starts a search.
    searchBox(input, list, search) {
      let searching;
      let reached;
      for (const part of [input, list]) part.addEventListener("focusin", ({ target }) => (reached = target));
      // An answer replaces the buttons, and the arrows may have reached one while it was on its way.
      function keepFocus() {
        if (!reached || reached.isConnected || document.activeElement !== document.body) return;
        ([...list.querySelectorAll("button")].find((button) => button.textContent === reached.textContent) ?? input).focus();
      }
      const start = () => (searching = search().then(keepFocus));
      input.addEventListener("input", start);
      for (const part of [input, list]) {
        part.addEventListener("keydown", (event) => {
          const stops = [input, ...list.querySelectorAll("button")];
          const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
          if (event.isComposing || event.keyCode === 229 || !(step || (event.key === "Enter" && part === input))) return;
          event.preventDefault();
          if (step) stops[stops.indexOf(event.target) + step]?.focus();
          else Promise.resolve(searching).then(() => list.querySelector("button")?.click());
        });
      }
      return start;
    },

    storedOf: (column) => sheet.opened.columns.find(({ id }) => id === column?.id),
    rowOf: (key) => sheet.state.rows.find((row) => row.key === key),
    isBlank: (column) => !column.id && !Object.values(column.cells).some(Boolean),

    stateOf: (opened) =>
      structuredClone({
        rows: opened.rows.filter((row) => row.isShown),
        steelColumns: opened.steelColumns.filter((row) => row.isShown),
        columns: opened.columns.map(({ id, cells, places }) => ({ uid: id, id, cells, places })),
        steels: opened.steels,
      }),

    open(opened, state = sheet.stateOf(opened)) {
      Object.assign(sheet, { opened, state });
      [past, future] = [[], []];
      sheet.emit("opened");
      sheet.emit("changed");
    },

    // One step to undo, however many cells it writes.
    change(action) {
      const before = JSON.stringify(sheet.state);
      action();
      if (JSON.stringify(sheet.state) === before) return;
      past = [...past.slice(-MAX_UNDO), { state: before, at: sheet.position() }];
      future = [];
      document.querySelector("#sheet-notice.success")?.setAttribute("hidden", ""); // "Saved" is no longer true
      sheet.emit("changed");
    },
    undo: () => travel(past, future),
    redo: () => travel(future, past),
    canUndo: () => past.length > 0,

    // A row of the paper's notation goes where a paper has it; any other field goes last.
    showRow(row) {
      if (sheet.rowOf(row.key)) return;
      const order = sheet.opened.rows.filter((each) => !each.isField).map(({ key }) => key);
      const rank = ({ key }) => (order.includes(key) ? order.indexOf(key) : order.length);
      sheet.state.rows = [...sheet.state.rows, row].sort((a, b) => rank(a) - rank(b));
    },

    isDirty() {
      const content = ({ columns, steels }) =>
        JSON.stringify([columns.filter((column) => !sheet.isBlank(column)), steels].map((list) => list.map(({ cells, places }) => [known(cells), known(places)])));
      return content(sheet.state) !== content(sheet.stateOf(sheet.opened)) || sheet.opened.columns.some((column) => column.joinsPaper);
    },

    // The answer's JSON with its `status`, or null if there was none. Says so on the page when signed out or out of reach.
    async post(address, body) {
      const token = Drafts.csrfCookie() ?? document.querySelector("[name=csrfmiddlewaretoken]").value;
      const isForm = body instanceof URLSearchParams;
      const headers = { "X-CSRFToken": token, ...(isForm ? {} : { "Content-Type": "application/json" }) };
      const request = { method: "POST", headers, body: isForm ? body : JSON.stringify({ kind: sheet.opened.kind, ...body }), redirect: "manual" };
      const response = await fetch(address, request).catch(() => null);
      const answer = await response?.json().catch(() => null);
      const isSignedOut = !answer && (response?.type === "opaqueredirect" || response?.status === 403);
      document.getElementById("signed-out").hidden = !isSignedOut;
      document.getElementById("unreachable").hidden = Boolean(answer) || isSignedOut;
      return answer ? { ...answer, status: response.status } : null;
    },

    // The same specimens as they are stored now, with these rows.
    fetchStored: (rows) => sheet.post(root.dataset.stored + location.search, { rows: rows.map(({ key }) => key) }),

    tell(level, ...content) {
      const notice = document.getElementById("sheet-notice");
      const close = sheet.button("close", "×", () => (notice.hidden = true));
      close.ariaLabel = sheet.words.close;
      notice.replaceChildren(sheet.element("div", "", ...content), close);
      Object.assign(notice, { className: `notice ${level}`, hidden: !content.length });
    },
  };

  const known = (values) => Object.entries(values).filter(([, value]) => value).sort(([a], [b]) => a.localeCompare(b));

  function travel(from, to) {
    const step = from.pop();
    if (!step) return;
    to.push({ state: JSON.stringify(sheet.state), at: step.at });
    sheet.state = JSON.parse(step.state);
    sheet.emit("changed");
    Cursor.select(...step.at);
  }

  sheet.position = () => [Cursor.area, Cursor.row, Cursor.column];
  sheet.state = sheet.stateOf(sheet.opened);
  return sheet;
})();
