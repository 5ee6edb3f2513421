"use strict";
// Only one page of sentences is in the document at a time, so its cost does not grow with the file.
const PAGE_SIZE = 50;
const main = document.querySelector("main");
const [search, filter, sort, page, previous, next, count] =
  ["search", "filter", "sort", "page", "previous", "next", "count"].map((id) => document.getElementById(id));
const sentences = [...main.children].map((section) => ({
  section,
  text: `${section.querySelector("a").textContent} ${section.querySelector("p").textContent}`.toLowerCase(),
  ...Object.fromEntries(Object.entries(section.dataset).map(([key, value]) => [key, Number(value)])),
  correct: section.dataset.errors === "0",
}));
let chosen = sentences;

function choose() {
  const query = search.value.trim().toLowerCase();
  chosen = sentences.filter((s) => s.text.includes(query) && (!filter.value || s[filter.value]));
  if (sort.value) {
    const sign = sort.value[0] === "-" ? -1 : 1;
    const key = sort.value.slice(1);
    chosen.sort((first, second) => sign * (first[key] - second[key]));
  }
  const total = `${sentences.length.toLocaleString("en")} sentence${sentences.length === 1 ? "" : "s"}`;
  count.textContent = chosen.length < sentences.length ? `${chosen.length.toLocaleString("en")} of ${total}` : total;
  page.replaceChildren();
  for (let start = 0; start < chosen.length; start += PAGE_SIZE) {
    page.add(new Option(`${start + 1}–${Math.min(start + PAGE_SIZE, chosen.length)}`));
  }
  document.querySelector("nav").hidden = page.length < 2;
  turnTo(0);
}

function turnTo(index) {
  page.selectedIndex = index;
  previous.disabled = index === 0;
  next.disabled = index >= page.length - 1;
  const shown = chosen.slice(index * PAGE_SIZE, (index + 1) * PAGE_SIZE).map((s) => s.section);
  for (const section of shown) {
    const undrawn = section.querySelector("noscript");
    if (undrawn) undrawn.outerHTML = undrawn.textContent;
  }
  main.replaceChildren(...shown);
  window.scrollTo(0, 0);
}

function followLink() {
  const index = chosen.findIndex((s) => `#${s.section.id}` === location.hash);
  if (index < 0) return;
  turnTo(Math.floor(index / PAGE_SIZE));
  chosen[index].section.scrollIntoView();
}

for (const control of [search, filter, sort]) control.addEventListener("input", choose);
page.addEventListener("input", () => turnTo(page.selectedIndex));
previous.addEventListener("click", () => turnTo(page.selectedIndex - 1));
next.addEventListener("click", () => turnTo(page.selectedIndex + 1));
window.addEventListener("hashchange", followLink);
choose();
followLink();
