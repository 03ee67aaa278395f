// The part of the HTML report that is the same for every run.
#pragma once

#include <string_view>

namespace hpackcheck {

inline constexpr std::string_view kHtmlHead = R"html(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>hpackcheck report</title>
<style>
:root {
  color-scheme: light dark;
  --page: #fff; --panel: #f5f6f8; --line: #d9dde3; --text: #1c2128; --quiet: #59626e;
  --passed: #17692f; --passed-fill: #e9f6ec; --failed: #b3141f; --failed-fill: #fde2e1;
  --known: #7a5200; --known-fill: #fdf1cf;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151a; --panel: #1b2027; --line: #343b45; --text: #e4e8ee; --quiet: #9ba5b2;
    --passed: #74d38c; --passed-fill: #16261c; --failed: #ffa39d; --failed-fill: #4a1c1f;
    --known: #eac45f; --known-fill: #382e12;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 70rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; overflow-wrap: anywhere;
  background: var(--page); color: var(--text); font: 15px/1.45 system-ui, sans-serif;
}
h1 { margin: 0; font-size: 1.5rem; }
h2 { margin: 2rem 0 .6rem; font-size: 1.15rem; }
p { margin: .4rem 0; }
a { color: inherit; }
small, dt { color: var(--quiet); font-weight: normal; }
pre, dd, code { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace; }
.passed { --ink: var(--passed); --fill: var(--passed-fill); }
.failed { --ink: var(--failed); --fill: var(--failed-fill); }
.known { --ink: var(--known); --fill: var(--known-fill); }
.skipped { --ink: var(--quiet); --fill: transparent; }
b { color: var(--ink); }
.cards {
  display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .6rem;
  margin: 1rem 0; padding: 0; list-style: none;
}
.cards li, .notice {
  padding: .55rem .75rem; border-left: 4px solid var(--ink); border-radius: 4px;
  background: var(--panel);
}
.cards li > * { display: block; }
.cards a { text-decoration: none; }
.matrix { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .6rem; border: 1px solid var(--line); overflow-wrap: normal; }
td { background: var(--fill); color: var(--ink); text-align: center; }
td span, td small, thead th { white-space: nowrap; }
td small { margin-left: .15rem; }
td.failed, td.known, tfoot td { font-weight: 600; }
thead th, tfoot th { background: var(--panel); }
tr > :first-child { position: sticky; left: 0; text-align: left; }
tbody th { background: var(--page); }
@media (min-width: 60rem) { tbody th { width: 17rem; } }
details { margin: .4rem 0; border: 1px solid var(--line); border-radius: 4px; }
summary { padding: .5rem .75rem; cursor: pointer; }
summary b { margin-right: .3rem; }
details > div { padding: 0 .75rem .5rem; scroll-margin-top: 6rem; }
dl { display: grid; grid-template-columns: 5.2rem minmax(0, 1fr); gap: 0 .5rem; margin: 0; }
body > dl { margin-top: .6rem; }
dd { margin: 0; padding-top: .1rem; white-space: pre-wrap; }
pre { padding: .6rem; overflow-x: auto; border-radius: 4px; background: var(--panel); }
mark { background: var(--failed-fill); color: var(--failed); font-weight: bold; }
@media (max-width: 40rem) {
  body { font-size: 14px; }
  th, td { padding: .25rem .35rem; }
  tbody th small { display: none; }
  pre, dd, code { font-size: 12px; }
}
</style>
</head>
)html";

}  // namespace hpackcheck
