/* The page's style sheet. Its colours stay apart for readers who confuse red and green, and in grey print. */
#include "io/report/html.h"

static const char COLOURS[] =
    ":root{color-scheme:light dark;--page:#f4f5f7;--card:#fff;--ink:#1a2230;--faint:#5b6678;--rule:#e0e4ea;"
    "--objective:#c8480a;--bound:#1668b8;--infeasible:#c9ced8;--bounded:#86bdee;--unresolved:#b77ce0;--open:#ffb648;"
    "--edge:#1a223055;--good:#16744a;--unsure:#955c00;--bad:#b92b27}\n"
    "@media screen and (prefers-color-scheme:dark){:root{--page:#10141b;--card:#1a202b;--ink:#e6eaf1;--faint:#9aa5b6;"
    "--rule:#2c3543;--objective:#ff9457;--bound:#63b0fa;--infeasible:#4a5466;--bounded:#2a6dae;--unresolved:#8d55ba;"
    "--open:#c98418;--edge:#10141b99;--good:#56d197;--unsure:#f2b84f;--bad:#ff8580}}\n";

static const char LAYOUT[] =
    "*{box-sizing:border-box}\n"
    "body{margin:0;background:var(--page);color:var(--ink);font:15px/1.5 system-ui,sans-serif;"
    "font-variant-numeric:tabular-nums;overflow-wrap:anywhere;-webkit-text-size-adjust:100%}\n"
    "main{max-width:70rem;margin:auto;padding:1.75rem 1.25rem}\n"
    "h1{margin:0;font-size:1.6rem;line-height:1.25}\n"
    "h2{margin:0 0 .5rem;font-size:1.1rem}\n"
    ".plot+h2{margin-top:1rem}\n"
    "h3{margin:1rem 0 .35rem;font-size:.95em;font-weight:600}\n"
    "p{margin:.5rem 0}\n"
    "code,.axis,.quote,.findings th,.values th[scope]{font:.9em/1.65 ui-monospace,monospace;unicode-bidi:isolate}\n"
    "section{margin-top:1rem;padding:1rem 1.25rem;min-width:0;background:var(--card);border:1px solid var(--rule);"
    "border-radius:10px}\n"
    ".columns{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(24rem,100%),1fr));column-gap:1rem}\n"
    ".flow{columns:24rem 2;column-gap:1rem;orphans:1;widows:1}\n"
    ".flow section{display:inline-block;width:100%;vertical-align:top}\n"
    ".hint,footer{margin:.4rem 0 0;color:var(--faint);font-size:.85rem}\n"
    ".faint{color:var(--faint)}\n"
    "footer{margin-top:1.25rem;text-align:center}\n"
    ".status{margin:.8rem 0}\n"
    ".status strong{display:inline-block;margin-right:.35rem;padding:.05rem .7rem;border:1.5px "
    "solid;border-radius:1rem}\n"
    ".good{color:var(--good)}.unsure{color:var(--unsure)}.bad{color:var(--bad)}\n"
    ".figures{display:flex;flex-wrap:wrap;gap:.5rem 2.5rem;margin:0}\n"
    "dt{color:var(--faint);font-size:.85rem}\n"
    "dd{margin:0;font-size:1.35rem;font-weight:600;line-height:1.3}\n";

static const char TABLES[] =
    "table{width:100%;border-collapse:collapse}\n"
    "th,td{padding:.3rem .4rem;text-align:left;vertical-align:baseline;font-weight:400}\n"
    "tr{border-top:1px solid var(--rule)}\n"
    "tr>:first-child{padding-left:0}tr>:last-child{padding-right:0}\n"
    ".head,.phases tr{border:0}\n"
    ".head th{color:var(--faint);font-size:.85rem}\n"
    ".number{text-align:right;white-space:nowrap}.middle{text-align:center}\n"
    ".findings{display:grid;grid-template-columns:fit-content(50%) fit-content(70%) auto}\n"
    ".findings tbody,.findings tr{display:contents}\n"
    ".findings th,.findings td{padding:.3rem 1.5rem .3rem 0;border-top:1px solid var(--rule)}\n"
    ".findings td:empty{padding:0}\n"
    ".quote{color:var(--faint)}\n"
    ".values td,.pool .number,.phases th,.phases .number{width:1%;white-space:nowrap}\n"
    ".values .faint{font-size:.85rem}.values .number.faint,.pool .number+*{padding-left:1.25rem}\n"
    ".values .place{width:22%;vertical-align:middle}\n"
    ".place div{position:relative;height:3px;margin:0 4px;background:var(--rule)}\n"
    ".place i{position:absolute;top:-3px;width:9px;height:9px;margin-left:-4.5px;border-radius:50%;"
    "background:var(--objective)}\n"
    ".phases th,.phases td{padding-block:.15rem}\n"
    ".bar{vertical-align:middle}.bar div{min-width:2px;height:.7rem;border-radius:2px;background:var(--bound)}\n"
    "summary{padding:.3rem 0;color:var(--bound);cursor:pointer}\n";

static const char PLOTS[] =
    ".plot{display:grid;grid-template:'up area' auto '. across' 1.5rem/auto 1fr;margin:.6rem .6rem 0 0;"
    "color:var(--faint);font-size:.75rem;white-space:nowrap}\n"
    "#history{display:grid;grid-template-columns:auto 1fr;align-content:start}#history>*{grid-column:1/3}\n"
    "#history .plot{grid-template-columns:subgrid}\n"
    ".area{grid-area:area;position:relative;border:1px solid var(--rule)}\n"
    ".tall .area{height:17rem}.low .area{height:7rem}.square .area{aspect-ratio:5/4;max-height:30rem;width:100%}\n"
    "svg{position:absolute;width:100%;height:100%}.square svg{overflow:visible}\n"
    ".up{grid-area:up;position:relative;min-width:2.4rem;margin-right:.4rem}\n"
    ".up span{position:absolute;right:0;transform:translateY(50%)}\n"
    ".up i{display:block;height:0;visibility:hidden;font-style:normal}\n"
    ".across{grid-area:across;position:relative}\n"
    ".across span{position:absolute;top:.25rem;transform:translateX(-50%)}\n"
    ".axis{margin:0}.right{text-align:right;margin-right:.6rem}\n"
    "path{vector-effect:non-scaling-stroke;fill:none;stroke-linejoin:round}\n"
    ".grid{stroke:var(--rule)}\n"
    ".objective{--colour:var(--objective)}.bound{--colour:var(--bound)}.infeasible{--colour:var(--infeasible)}\n"
    ".bounded{--colour:var(--bounded)}.unresolved{--colour:var(--unresolved)}.open{--colour:var(--open)}\n"
    ".earlier{--colour:var(--ink);--size:7px}.best{--colour:var(--objective);--size:12px}\n"
    ".line{stroke:var(--colour);stroke-width:2}.line.objective{stroke-width:3}\n"
    ".gap{fill:var(--bound);opacity:.1}\n"
    ".waiting{fill:var(--open);fill-opacity:.55;stroke:var(--open)}\n"
    ".box{fill:var(--colour);fill-opacity:.8;stroke:var(--edge);stroke-width:.6}\n"
    ".dot{stroke:var(--colour);stroke-width:var(--size);stroke-linecap:round}\n"
    ".halo{stroke:var(--card);stroke-width:calc(var(--size) + 4px)}\n"
    ".dot.ring{stroke:var(--card);stroke-width:6px}.halo.ring{stroke:var(--objective);stroke-width:11px}\n"
    ".legend{display:flex;flex-wrap:wrap;gap:.1rem 1rem;margin:0 0 .3rem;color:var(--faint);font-size:.85rem}\n"
    ".legend b{color:var(--ink);font-weight:600}\n"
    ".legend span::before{content:'';display:inline-block;width:1rem;height:3px;margin:0 .35rem 2px 0;"
    "vertical-align:middle;background:var(--colour)}\n"
    ".legend .swatch::before{width:.75rem;height:.75rem;border:1px solid var(--edge)}\n"
    ".legend .point::before{width:var(--size);height:var(--size);border-radius:50%}\n"
    ".legend .ring::before{--size:6px;border:2.5px solid var(--objective)}\n";

static const char PHONE_AND_PRINT[] =
    "@media screen and (max-width:36rem){main{padding:1rem .6rem}header{padding:0 .4rem}section{padding:.8rem}"
    ".across.many span:nth-child(even){display:none}"
    ".figures{column-gap:1.5rem}dd{font-size:1.15rem}.tall .area{height:13rem}.square .area{aspect-ratio:1}"
    ".findings,.findings tr,.findings th,.findings td{display:block;padding:0}.findings tr{padding:.3rem 0}"
    ".findings th,.findings td{border:0}.values .place{width:12%}.values td.number{padding-left:.4rem}}\n"
    "@media print{*{print-color-adjust:exact;-webkit-print-color-adjust:exact}:root{color-scheme:light;--page:#fff}"
    "body{font-size:10pt}main{padding:0}section{padding:.5rem 0 0;border:0;break-inside:avoid}.long{break-inside:auto}"
    ".columns{grid-template-columns:repeat(auto-fit,minmax(18rem,1fr));column-gap:2rem}"
    ".flow{columns:auto}.flow section{display:block}#solution{break-inside:auto}details .head{display:none}"
    "th,td{padding-block:.1rem}.values td{width:12%}"
    ".tall .area{height:10rem}.low .area{height:4.5rem}h2,h3{break-after:avoid}tr{break-inside:avoid}"
    "summary{display:none}details::details-content{content-visibility:visible}}\n";

void page_add_style(Html *html) {
    const char *const parts[] = {"<style>\n", COLOURS, LAYOUT, TABLES, PLOTS, PHONE_AND_PRINT, "</style>\n"};
    for (int k = 0; k < COUNT_OF(parts); k++)
        html_markup(html, parts[k]);
}
