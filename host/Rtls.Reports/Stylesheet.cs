namespace Rtls.Reports;

internal static class Stylesheet
{
    /// <summary>The series take Okabe and Ito's colour-blind-safe palette, and differ in dashes or marks as well.</summary>
    public static Markup Element { get; } = Markup.Of($$"""
        <style>
        :root { --ink: #1c2430; --soft: #566170; --rule: #dde1e6; --tint: #f3f5f7; color-scheme: only light; }
        * { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
        body { max-width: 62rem; margin: 0 auto; padding: 2rem 1rem; color: var(--ink); background: #fff;
          font: 16px/1.5 system-ui, sans-serif; overflow-wrap: break-word; }
        h1 { margin: 0; font-size: clamp(1.4rem, 5vw, 1.9rem); line-height: 1.2; }
        h2 { margin: 2.2rem 0 .8rem; padding-bottom: .3rem; border-bottom: 1px solid var(--rule); font-size: 1.2rem; }
        section > p { max-width: 48rem; }
        .subtitle { margin: .4rem 0; color: var(--soft); }
        .banner { padding: .6rem .9rem; border-left: 4px solid #e69f00; background: #fdf5e2; }
        .headlines { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .6rem; }
        .headlines div { padding: .7rem .9rem; background: var(--tint); }
        dd, .note { margin: 0; }
        dd b { font-size: clamp(1rem, 4.6vw, 1.4rem); font-weight: 600; }
        dt, .note, figcaption, caption { color: var(--soft); font-size: .875rem; }
        .row { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(20rem, 100%), 1fr)); gap: 0 2rem; }
        figure, .table { min-width: 0; margin: 1.2rem 0; }
        figcaption { margin-top: .5rem; }
        .table { overflow-x: auto; }
        table { min-width: min(100%, 30rem); border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums; }
        caption { padding-bottom: .3rem; text-align: left; }
        th, td { padding: .3rem .5rem; border-bottom: 1px solid var(--rule); text-align: right; }
        th:first-child { padding-left: 0; text-align: left; }
        thead th { border-color: var(--ink); font-weight: 600; vertical-align: bottom; }
        tbody th { font-weight: 400; }

        .s0 { color: #e69f00; } .s1 { color: #0072b2; } .s2 { color: #009e73; } .s3 { color: #cc79a7; }
        .line { fill: none; stroke: currentColor; stroke-width: 2; stroke-linejoin: round; }
        .line.s0 { stroke-dasharray: 7 3; } .line.s2 { stroke-dasharray: 2 2; } .line.s3 { stroke-dasharray: 8 3 2 3; }
        .dots, .cloud { stroke: currentColor; stroke-width: 6; stroke-linecap: round; }
        .dots.s0, .dots.s2, .cloud.s0, .cloud.s2 { stroke-linecap: square; }
        .plot .cloud { stroke-width: 2.5; opacity: .65; }
        .bar { fill: currentColor; }
        .grid { fill: none; stroke: var(--rule); }
        .frame { fill: none; stroke: var(--soft); }
        .band { fill: #56b4e9; opacity: .15; }
        .limit { fill: none; stroke: var(--ink); stroke-dasharray: 3 3; }
        .room { fill: none; stroke: var(--ink); stroke-width: 2; }
        .anchor { fill: var(--ink); }
        .surveyed { stroke: var(--ink); stroke-width: 1.3; }
        .plot { margin: .5rem .9rem 1.5rem; }
        .plot > svg { display: block; width: 100%; overflow: visible; }
        .plot path { vector-effect: non-scaling-stroke; }
        .plot text { fill: var(--soft); font-size: 12px; }
        .plot .name { fill: var(--ink); stroke: #fff; stroke-width: 3; stroke-linejoin: round; paint-order: stroke; }
        .axis, .legend, .boards { font-size: .8125rem; }
        .axis.x { text-align: center; }
        .legend { display: flex; flex-wrap: wrap; gap: .1rem 1.1rem; margin: .4rem 0 0; padding: 0; list-style: none; }
        .legend svg { margin-right: .4rem; vertical-align: -1px; overflow: visible; }

        .to-scale { container-type: inline-size; }
        .boards { display: flex; flex-wrap: wrap; align-items: end; gap: 1rem 1.5rem; }
        .boards svg { display: block; margin-bottom: .7rem; overflow: visible; }
        .boards b { display: block; font-weight: 600; }
        .boards .scale { border: solid var(--ink); border-width: 0 1px 2px; height: 7px; }
        .substrate { fill: #eef0e6; stroke: var(--soft); vector-effect: non-scaling-stroke; }
        .top { fill: #e69f00; opacity: .8; } .bottom { fill: #0072b2; opacity: .7; }
        .port, .via { fill: var(--ink); }

        @media print {
          body { max-width: none; padding: 0; font-size: 10.5pt; }
          figure, tr, .headlines { break-inside: avoid; }
          h2, caption { break-after: avoid; }
          .table { overflow: visible; }
        }
        </style>
        """);
}
