import { execFileSync } from "node:child_process";

/** Changes each line; the text keeps its last line end. */
export const eachLine = (change) => (text) => `${text.replace(/\n$/, "").split("\n").map(change).join("\n")}\n`;

const escapeHtml = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const clock = (i) => `12:${String(Math.floor(i / 60) % 60).padStart(2, "0")}:${String(i % 60).padStart(2, "0")}`;
const fold =
  (...words) =>
  (text) =>
    execFileSync("fold", words, { input: text, encoding: "utf8", maxBuffer: 2 ** 28 });
const trimEnds = eachLine((line) => line.trimEnd());

/** Breaks between words and drops the spaces there, as a mailer does. */
const wordWrap = (width) =>
  eachLine((line) => {
    const pieces = [""];
    for (const word of line.match(/\s*\S+/g) ?? []) {
      if (pieces.at(-1) === "" || pieces.at(-1).length + word.length <= width) pieces.push(pieces.pop() + word);
      else pieces.push(word.trimStart());
    }
    return pieces.join("\n");
  });

const quotedPrintable = eachLine((line) => {
  const escaped = [...Buffer.from(line)].map((byte, at, all) =>
    byte === 61 || byte > 126 || (byte === 32 && at === all.length - 1)
      ? `=${byte.toString(16).toUpperCase()}`
      : String.fromCharCode(byte),
  );
  const pieces = [""];
  for (const part of escaped) pieces.push(pieces.at(-1).length + part.length > 75 ? part : pieces.pop() + part);
  return pieces.join("=\n");
});

// Each group is what one kind of hand does to text, and the groups are in the order in which they would come.
export const EDITS = {
  "notes beside lines": eachLine((line, i) =>
    i % 5 === 0 && /^[\d, ]{70,}$|\d: .*:\d+\)$|^mem_heap_B/.test(line)
      ? `${line}   <-- why is this ${i} (so big)?`
      : line,
  ),
  "no spaces at line ends": trimEnds,
  "no blank lines": (text) => text.replace(/^\s*\n/gm, ""),
  "prose and a code fence": (text) => `Hi all,\nit leaks 5 MB a day:\n\`\`\`\n${text}\`\`\`\nAny idea?\n`,
};

export const SPACING = {
  "collapsed spaces": (text) => text.replace(/ +/g, " "),
  "collapsed and trimmed": eachLine((line) => line.replace(/ +/g, " ").trim()),
  "no indentation": eachLine((line) => line.trimStart()),
  "tabs for spaces": (text) => execFileSync("unexpand", { input: text, encoding: "utf8", maxBuffer: 2 ** 28 }),
  "a blank line after each": (text) => text.replaceAll("\n", "\n\n"),
};

export const PREFIXES = {
  indentation: eachLine((line) => `    ${line}`),
  quotes: eachLine((line) => `> > ${line}`.trimEnd()),
  "CI timestamps": eachLine((line, i) => `2024-05-01T${clock(i)}.1234567Z ${line}`),
  "Compose's service names": eachLine((line) => `soak-test_1  | ${line}`),
  syslog: eachLine((line, i) => `May  1 ${clock(i)} board sh[812]: ${line}`),
  "log levels": eachLine((line, i) => `[${clock(i)}] ${i % 7 ? "INFO " : "DEBUG"} runner: ${line}`),
  "kernel times": eachLine((line, i) => `[${(i * 0.37).toFixed(6).padStart(12)}] ${line}`),
  "line numbers": eachLine((line, i) => `${String(i + 1).padStart(6)}\t${line}`),
  "grep's file names": eachLine((line, i) => `logs/run.txt:${i + 1}:${line}`),
  "CTest's numbers": eachLine((line) => `12: ${line}`),
  "a diff's signs": eachLine((line) => `+${line}`),
};

export const WRAPS = {
  "word wrap at 72": wordWrap(72),
  "word wrap at 78": wordWrap(78),
  "word wrap at 100": wordWrap(100),
  "flowed text": fold("-s", "-w", "76"),
  "a terminal of 80 columns": fold("-w", "80"),
  "a terminal of 64 columns": fold("-w", "64"),
  "a trimmed terminal copy": (text) => trimEnds(fold("-w", "120")(text)),
};

export const CARRIERS = {
  entities: (text) => `<pre><code>${escapeHtml(text)}</code></pre>\n`,
  "entities twice": (text) => escapeHtml(escapeHtml(text)),
  "numeric entities": (text) => text.replace(/[<>&'|]/g, (char) => `&#${char.charCodeAt(0)};`),
  "<br> and &nbsp;": (text) => escapeHtml(text).replaceAll(" ", "&nbsp;").replaceAll("\n", "<br />\n"),
  "<br> alone": (text) => escapeHtml(text).replaceAll("\n", "<br>"),
  "a <div> a line": eachLine((line) => `<div class="l">${escapeHtml(line)}</div>`),
  "quoted-printable": quotedPrintable,
  "a JSON log": eachLine((line) => JSON.stringify({ log: `${line}\n`, stream: "stdout" })),
  "a JSON string": (text) => JSON.stringify({ title: "leak", body: text }),
  "colour codes": eachLine((line) => `\x1b[32m${line}\x1b[0m`),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
};

export const LOST_BREAKS = {
  "spaces for line breaks": (text) => `${text.replaceAll("\n", " ")}\n`,
  "nothing for line breaks": (text) => `${text.replaceAll("\n", "")}\n`,
  "one collapsed line": (text) => `${text.replace(/\s+/g, " ")}\n`,
  "a refilled paragraph": (text) => wordWrap(76)(text.replace(/\s+/g, " ")),
};

export const MANGLINGS = { ...EDITS, ...SPACING, ...PREFIXES, ...WRAPS, ...CARRIERS, ...LOST_BREAKS };
