// Finding a reference as one types, and adding or correcting one without leaving the form.
(() => {
  const { form } = Entry;
  const list = document.getElementById("suggestions");
  const INPUTS = "[name=reference], [name=related_references]";
  let input;
  let latest = 0;

  const highlighted = () => !list.hidden && list.querySelector("[aria-selected=true]");

  function close() {
    latest += 1;
    list.hidden = true;
    input?.setAttribute("aria-expanded", "false");
    input?.removeAttribute("aria-activedescendant");
  }

  function option(index, className, ...content) {
    const item = Object.assign(Entry.element("li", className), { id: `suggestion-${index}`, role: "option" });
    item.append(...content);
    return item;
  }

  async function suggest() {
    const request = ++latest;
    const response = await fetch(`${form.dataset.suggest}?${new URLSearchParams({ q: input.value })}`, { redirect: "manual" }).catch(() => null);
    const { results } = response?.ok ? await response.json() : { results: [] };
    if (request !== latest) return;
    const found = results.map(({ number, citation }, index) => {
      const item = option(index, "", Entry.element("b", "", number), " ", citation);
      item.dataset.number = number;
      return item;
    });
    const chosen = highlighted();
    list.replaceChildren(...found, option("new", "new", list.dataset.add));
    // The arrow keys may have chosen one while this answer was on its way.
    select(chosen && [...list.children].find((item) => item.dataset.number === chosen.dataset.number));
    input.parentElement.append(list);
    list.hidden = false;
    input.setAttribute("aria-expanded", "true");
  }

  function select(chosen) {
    for (const item of list.children) item.ariaSelected = String(item === chosen);
    if (chosen) input.setAttribute("aria-activedescendant", chosen.id);
    else input.removeAttribute("aria-activedescendant");
  }

  function highlight(by) {
    const items = [...list.children];
    const at = items.findIndex((item) => item.ariaSelected === "true");
    const next = items.at(at < 0 ? Math.min(by, 0) : (at + by) % items.length);
    select(next);
    next.scrollIntoView({ block: "nearest" });
  }

  function take(number) {
    input.value = number;
    Entry.changed(input);
    close();
  }

  function choose(item) {
    if (item.dataset.number) return take(item.dataset.number);
    close();
    ReferenceDialog.open(input.value, ({ number }) => take(number));
  }

  // There is always an empty input for one more related reference.
  function keepOneEmpty() {
    const last = [...form.querySelectorAll("[name=related_references]")].pop();
    if (!last.value) return;
    const next = Object.assign(last.cloneNode(), { value: "", ariaLabel: last.ariaLabel ?? last.labels[0].textContent });
    for (const attribute of ["id", "aria-invalid", "aria-activedescendant"]) next.removeAttribute(attribute);
    last.after(next);
  }

  // The chosen reference in words, with a way to correct it for those who may.
  Entry.citation = ({ number, citation, address }) => {
    const line = Entry.element("p", "remark citation");
    line.append(Entry.element("span", "", `[${number}] ${citation}`));
    if (!address) return line;
    const button = Object.assign(Entry.element("button", "edit", list.dataset.edit), { type: "button", value: number });
    button.addEventListener("click", () => ReferenceDialog.edit(address, (edited) => {
      for (const each of form.querySelectorAll(INPUTS)) {
        if (each.value.normalize("NFKC").trim() !== number) continue;
        each.focus();
        each.value = edited.number;
        Entry.changed(each);
      }
      close();
    }));
    line.append(button);
    return line;
  };

  for (const each of form.querySelectorAll(INPUTS)) {
    Object.assign(each, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false", placeholder: list.dataset.hint });
    each.setAttribute("aria-controls", list.id);
  }
  for (const type of ["input", "click"]) {
    form.addEventListener(type, ({ target }) => {
      if (!target.matches(INPUTS)) return;
      input = target;
      keepOneEmpty();
      select(null); // what is typed now wins over an earlier choice
      if (target === document.activeElement) suggest();
    });
  }
  form.addEventListener("focusout", ({ target }) => target === input && close());
  form.addEventListener("keydown", (event) => {
    if (!event.target.matches(INPUTS) || Entry.isComposing(event)) return;
    input = event.target;
    const chosen = highlighted();
    if (event.key === "Escape") close();
    else if (event.key === "Enter" && chosen) choose(chosen);
    else if (event.key === "ArrowDown" && list.hidden) suggest();
    else if (["ArrowDown", "ArrowUp"].includes(event.key) && !list.hidden) highlight(event.key === "ArrowDown" ? 1 : -1);
    else return;
    event.preventDefault();
  });
  list.addEventListener("mousedown", (event) => event.preventDefault()); // the input keeps the focus
  list.addEventListener("click", ({ target }) => target.closest("li") && choose(target.closest("li")));
})();
