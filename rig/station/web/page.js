"use strict";
const POLL_MS = 200, PATIENCE_MS = 2000;
// Each note is a pitch in Hz and a length in seconds. They differ in rhythm too, for a loud hall.
const TUNES = {pass: [[1320, 0.15]], fail: [[330, 0.25], [220, 0.45]], other: [[660, 0.1], [660, 0.1], [660, 0.1]]};
const element = id => document.getElementById(id);
const board = element("board"), serial = element("serial"), dialog = document.querySelector("dialog");
const audio = new AudioContext();
let shown = "";
let answersHeard = [];
let scans = 0, scansUnderway = 0;  // A reply that was asked for before the last scan arrived is out of date.

// Changes only what differs, so that a button stays under the finger while a test goes on.
function patch(parent, wanted) {
  const fresh = [...wanted.childNodes];
  if (parent.childNodes.length !== fresh.length) return parent.replaceChildren(...fresh);
  [...parent.childNodes].forEach((old, i) => {
    if (old.isEqualNode(fresh[i])) return;
    if (old.cloneNode().isEqualNode(fresh[i].cloneNode())) patch(old, fresh[i]);
    else old.replaceWith(fresh[i]);
  });
}

function show(markup) {
  document.body.classList.remove("scanning");
  if (markup === shown) return;
  const template = document.createElement("template");
  template.innerHTML = shown = markup;
  patch(board, template.content);
  soundNewAnswers();
}

function showNotice(word, advice) {
  show(`<div class=sites><div class="site warning"><div class=face><b>${word}</b><p>${advice}</p></div></div></div>`);
}

function play(tunes) {
  if (localStorage.mute || audio.state !== "running") return;
  let time = audio.currentTime;
  for (const [frequency, length] of tunes.flat()) {
    const note = new OscillatorNode(audio, {frequency, type: "square"});
    note.connect(new GainNode(audio, {gain: 0.15})).connect(audio.destination);
    note.start(time);
    note.stop(time + length);
    time += length + 0.06;
  }
}

// What is on the page when it is opened is no news.
function soundNewAnswers() {
  const sources = [...board.querySelectorAll("[data-answers]")].map(source => source.dataset);
  const news = sources.filter((source, i) => source.sound && (answersHeard[i] ?? source.answers) !== source.answers);
  if (sources.length > 0) answersHeard = sources.map(source => source.answers);
  play(news.map(source => TUNES[source.sound] ?? TUNES.other));
}

// A browser stays silent until a key is pressed or something is clicked.
function labelSoundButton() {
  let label = audio.state === "running" ? "Sound is on" : "Click for sound";
  if (localStorage.mute) label = "Sound is off";
  element("sound").textContent = label;
}

function toggleSound() {
  if (element("sound").textContent === "Sound is on") localStorage.mute = "yes";
  else delete localStorage.mute;
  labelSoundButton();
}

async function request(path, body) {
  const method = body === undefined ? "GET" : "POST";
  const reply = await fetch(path, {method, body, cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS)});
  if (!reply.ok) throw new Error(await reply.text(), {cause: "refused"});
  return reply.text();
}

async function refresh() {
  const scansBefore = scansUnderway > 0 ? -1 : scans;
  try {
    const markup = await request("board");
    if (scansBefore !== scans || document.hidden) return;
    // The station never saw that scan, so it still shows the part before. The mark outlives a reload.
    if (sessionStorage.unconfirmed) showNotice("! NOT TESTED", "The last scan was lost. Scan it again.");
    else show(markup);
  } catch {
    showNotice("! NO CONNECTION", "The station does not answer. No verdict can be shown.");
  }
}

// A socket's label must arrive before the part's, so each scan waits for the one before.
let lastScan = Promise.resolve();
async function sendScan(line) {
  const scan = ++scans;
  ++scansUnderway;
  sessionStorage.unconfirmed = "yes";
  document.body.classList.add("scanning");
  lastScan = lastScan.then(() => request("scan", line)).catch(() => "");
  const markup = await lastScan;
  --scansUnderway;
  if (!markup || scan !== scans) return;
  delete sessionStorage.unconfirmed;
  show(markup);
}

function submitScan(event) {
  event.preventDefault();
  const line = serial.value.trim();
  serial.value = "";
  if (line) sendScan(line);
}

// Some scanners end a code with Tab. They type the separators GS, RS and EOT as Ctrl with ], ^ and D.
function takeScannerKey(event) {
  if (event.key === "Tab") return submitScan(event);
  const separator = event.ctrlKey && {"]": "\x1d", "^": "\x1e", "6": "\x1e", "d": "\x04"}[event.key];
  if (!separator) return;
  event.preventDefault();
  serial.value += separator;
}

function askForShift() {
  element("lot").value = element("heading").dataset.lot;
  element("operator").value = element("heading").dataset.operator;
  element("complaint").hidden = true;
  dialog.showModal();
  element("lot").select();
}

async function submitShift(event) {
  event.preventDefault();
  try {
    await request("shift", `${element("lot").value}\n${element("operator").value}`);
    dialog.close();
  } catch (error) {
    element("complaint").textContent = error.cause === "refused" ? error.message : "The station does not answer.";
    element("complaint").hidden = false;
  }
}

// The Enter that ends a scanned lot leads on to the operator.
function leadOnToOperator(event) {
  if (event.key !== "Enter") return;
  event.preventDefault();
  element("operator").focus();
  element("operator").select();
}

function pressButton(event) {
  const wish = event.target.closest("button")?.dataset ?? {};
  if ("shift" in wish) askForShift();
  if (wish.scan) sendScan(wish.scan);
  // If this is lost, the page goes on showing the test, with its button.
  if (wish.stop) request("stop", wish.stop).catch(() => {});
}

function keepFocus() {
  if (!dialog.open && document.activeElement !== serial) serial.focus({preventScroll: true});
}

async function poll() {
  keepFocus();
  document.body.classList.toggle("unfocused", !document.hasFocus());
  await refresh();
  setTimeout(poll, POLL_MS);
}

serial.form.addEventListener("submit", submitScan);
serial.addEventListener("keydown", takeScannerKey);
serial.addEventListener("blur", () => setTimeout(keepFocus));
board.addEventListener("click", pressButton);
element("shift").addEventListener("submit", submitShift);
element("lot").addEventListener("keydown", leadOnToOperator);
element("cancel").addEventListener("click", () => dialog.close());
dialog.addEventListener("close", keepFocus);
element("sound").addEventListener("click", toggleSound);
audio.addEventListener("statechange", labelSoundButton);
for (const gesture of ["keydown", "click"]) document.addEventListener(gesture, () => audio.resume());
// A hidden page is not kept up to date, so it must not come back with a verdict on it.
document.addEventListener("visibilitychange", () => show(""));
labelSoundButton();
poll();
