// A page whose content was written, and its text escaped, when the report was made.
import { data, start } from "./frame.js";

start(() => {
  const template = document.createElement("template");
  template.innerHTML = data.html;
  return { trail: [[data.title]], content: template.content };
});
