// The optimal value as one right side or cost runs over the whole line.

import { eventually, html, notice } from "./dom.js";
import { cornersOf } from "./geometry.js";
import { extent, plot, shortened } from "./plot.js";
import { table } from "./table.js";
import { name, number } from "./words.js";

const BEYOND = {
  infeasible: "there is no solution",
  unbounded: "the objective has no limit",
  unknown: "the curve is not known, since time ran out",
};
const COLUMNS = [
  { title: "From", value: (piece) => piece.from, cell: (piece) => number(piece.from) },
  { title: "To", value: (piece) => piece.to },
  { title: "Change per unit", value: (piece) => piece.slope },
];

export const curveView = (answer, kind, row) =>
  eventually("Tracing the curve…", async () => {
    const curve = await answer.ask("curve", { [kind.parameter]: row.name });
    const pieces = curve.pieces.map((piece) => ({
      ...piece,
      from: piece.from ?? -Infinity,
      to: piece.to ?? Infinity,
    }));
    const noun = kind.noun.toLowerCase();
    return [
      html("h3", `The best value as the ${noun} of `, name(row.name), " changes"),
      drawing(curve, pieces, `${noun} of ${shortened(row.name)}`),
      html(
        "p.muted",
        curve.below && `Below ${number(pieces[0].from)} ${BEYOND[curve.below]}. `,
        curve.above && `Above ${number(pieces.at(-1).to)} ${BEYOND[curve.above]}.`,
      ),
      table("Pieces", COLUMNS, pieces),
      curve.warnings.map((warning) => notice("caution", warning)),
    ];
  });

function drawing(curve, pieces, title) {
  const height = (piece, at) => [at, piece.intercept + piece.slope * at];
  const corners = pieces.flatMap((piece) =>
    [piece.from, piece.to].filter(Number.isFinite).map((at) => height(piece, at)),
  );
  const now = [curve.current ?? 0, curve.objective];
  const [left, right] = extent(
    [now, ...corners].map(([at]) => at),
    0.2,
    0.2,
  );
  const points = pieces.flatMap((piece) => [
    height(piece, Math.max(piece.from, left)),
    height(piece, Math.min(piece.to, right)),
  ]);
  const [bottom, top] = extent(
    points.map(([, value]) => value),
    0.08,
    0.15,
  );
  const closed = (from, to) =>
    cornersOf([
      [from, to],
      [bottom, top],
    ]);
  const box = [
    [left, right],
    [bottom, top],
  ];
  return plot(
    {
      box,
      titles: [title, "best value"],
      description: `The best value against the ${title}`,
      height: 270,
    },
    (pen) => [
      curve.below && pen.area("barred", closed(left, pieces[0].from)),
      curve.above && pen.area("barred", closed(pieces.at(-1).to, right)),
      pen.line("curve.good", points),
      corners.length <= 60 && corners.map((corner) => pen.dot("corner.good", corner, 3)),
      pen.dot("point", now, 6),
      pen.labelPoint("caution", "now", now),
    ],
  );
}
