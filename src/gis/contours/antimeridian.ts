/** A longitude and a latitude in degrees. */
export type Position = [lon: number, lat: number];

/**
 * The pieces of a line within −180° to 180°, as RFC 7946 wants them: each step takes the short way round, and is cut
 * where it crosses the antimeridian. Repeated positions are dropped, and so are pieces without length.
 */
export function cutAtAntimeridian(line: readonly Position[]): Position[][] {
  const pieces: Position[][] = [[]];
  const append = (lon: number, lat: number): void => {
    const piece = pieces[pieces.length - 1];
    const last = piece.at(-1);
    if (last?.[0] !== lon || last[1] !== lat) piece.push([lon, lat]);
  };
  for (const [given, lat] of line) {
    const lon = given - 360 * Math.floor((given + 180) / 360);
    const last = pieces[pieces.length - 1].at(-1);
    if (last && Math.abs(lon - last[0]) > 180) {
      const side = Math.sign(last[0]) * 180;
      const share = (side - last[0]) / (lon + 2 * side - last[0]);
      const crossing = share === 1 ? lat : last[1] + share * (lat - last[1]);
      append(side, crossing);
      pieces.push([[-side, crossing]]);
    }
    append(lon, lat);
  }
  return pieces.filter((piece) => piece.length > 1);
}
