/** The look of an equation, in the report and on the web page. A verdict has a mark and a word as well as a colour. */
export const equationStyle = `
:root { color-scheme: light; --line: #d8dce1; --soft: #565f6a; }
body { margin: 0; color: #1c2127; background: #fff; font: 16px/1.5 system-ui, sans-serif; }
a { color: #005a8e; }
:focus-visible { outline: 3px solid #0072b2; outline-offset: 1px; }
.proved { --verdict: #00694c; } .tested { --verdict: #005a8e; } .refuted { --verdict: #b03a00; }
.undecided, .unread { --verdict: #7a5a00; } .definition, .given { --verdict: #666f7a; }
article { margin: 0.9rem 0; padding: 0.15rem 0 0.15rem 0.9rem; border-left: 4px solid var(--verdict); }
article.definition, article.given { border-color: var(--line); }
article.refuted { background: #fff6f0; padding: 0.5rem 0.7rem 0.5rem 0.9rem; }
article header { display: flex; flex-wrap: wrap; gap: 0 0.7rem; align-items: baseline; }
article header small { margin-left: auto; color: var(--soft); overflow-wrap: anywhere; }
article p { margin: 0.3rem 0; overflow-wrap: anywhere; }
.verdict { color: var(--verdict); font-weight: 600; font-size: 0.9rem; }
.formula { padding: 0.3rem 0; overflow: auto hidden; position: relative; }
.formula .base { margin: 0.15em 0; }
.katex { font-size: 1.12em; }
.findings { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(19rem, 100%), 1fr)); gap: 0 1.2rem; font-size: 0.93rem; }
.findings > div { min-width: 0; overflow: auto hidden; position: relative; }
pre { margin: 0.3rem 0; padding: 0.3rem 0.5rem; background: #f3f5f7; font-size: 0.82rem; white-space: pre-wrap; overflow-wrap: anywhere; }
mark { color: inherit; background: #ffe9a8; font-weight: 700; }
del, ins { display: block; padding-left: 2ch; text-indent: -2ch; text-decoration: none; } del { color: #a03400; } ins { color: #005a8e; }
summary { width: fit-content; color: var(--soft); font-size: 0.88rem; cursor: pointer; }
details ol { margin: 0.3rem 0; padding-left: 1.4rem; font-size: 0.93rem; }
figure { margin: 1rem 0; } figure svg { max-width: 100%; height: auto; } figcaption { color: var(--soft); font-size: 0.93rem; }
`;

export const reportStyle = `
body { display: grid; grid-template-columns: 17rem minmax(0, 58rem); gap: 0 2.5rem; justify-content: center; padding: 0 1.2rem 3rem; }
body > header { grid-column: 1 / -1; }
h1 { margin: 1.5rem 0 0.3rem; font-size: 1.7rem; overflow-wrap: anywhere; }
h2 { margin: 1.8rem 0 0.5rem; padding-bottom: 0.2rem; border-bottom: 1px solid var(--line); font-size: 1.25rem; }
nav { position: sticky; top: 0; align-self: start; box-sizing: border-box; max-height: 100vh; padding: 1rem 0.2rem; overflow-y: auto; font-size: 0.93rem; }
nav fieldset { margin: 0; border: 1px solid var(--line); } nav label { display: block; color: var(--verdict); }
nav ol { padding: 0; list-style: none; } nav li { margin: 0.35rem 0; } nav a { text-decoration: none; }
nav small { color: var(--verdict); white-space: nowrap; }
@media (max-width: 52rem) { body { display: block; } nav { position: static; max-height: none; } }
@media print { body { display: block; } nav { display: none; } }
`;
