// A finding's cause, its remedy and the line to change.
import { html } from "./dom.js";
import { capital, where } from "./words.js";

export function cause({ message, location, source }) {
  const [, why, remedy] = message.match(/^(.*); ([^;]*)$/s) ?? [null, message, ""];
  const [, value, rest] = source?.after.match(/^(\[[^\]]*\]|\{[^}]*\}|[^,}\]\s]*)(.*)$/s) ?? [];
  return html(
    "div.cause",
    html(
      "dl",
      html("dt", "Cause"),
      html("dd", capital(why)),
      remedy && [
        html("dt", "Remedy"),
        html(
          "dd",
          remedy.replace(/^[a-z]+ /, (verb) => verb[0].toUpperCase() + verb.slice(1)),
        ),
      ],
    ),
    html(
      "div.source",
      html("code.where", where(location)),
      source &&
        html("pre", html("span.number", `${location.line}  `), source.before.trimStart(), html("mark", value), rest),
    ),
  );
}
