// NGA's test points for EGM96, where the geoid is at -31.629 m, 15.868 m and 17.330 m.
export const PLACES = [
  { lat: 38.628155, lon: -90.220845, geoid: -31.629 },
  { lat: -23.617446, lon: 133.874712, geoid: 15.868 },
  { lat: -0.466744, lon: 0.0023, geoid: 17.33 },
];

/** With what misleads a search for tags: a comment, CDATA, a `>` in an attribute, and namesakes in extensions. */
export const TRACK = `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="a > b" xmlns="http://www.topografix.com/GPX/1/1" xmlns:x="urn:x">
  <metadata><name>Not a track</name><bounds minlat="-24" minlon="-91" maxlat="39" maxlon="134"/></metadata>
  <!-- <wpt lat="1" lon="1"><ele>1</ele></wpt> -->
  <wpt lon='0.0023' lat = '-0.466744'/>
  <rte><rtept lat="-0.466744" lon="0.0023"><ele>0</ele><name><![CDATA[<ele>1</ele> &amp;]]></name></rtept></rte>
  <trk>
    <name>Caf&#xe9; &amp; back</name>
    <extensions><rtept lat="1" lon="1"><ele>1</ele></rtept></extensions>
    <trkseg>
      <trkpt lat="38.628155" lon="-90.220845">
        <ele>100</ele>
        <time>2025-07-02T12:00:00.000Z</time>
        <name>=A1</name>
        <extensions><ele>7</ele><x:ele>8</x:ele></extensions>
      </trkpt>
      <trkpt lat="-23.617446" lon="133.874712"><ele>0.5</ele><x:ele>9</x:ele></trkpt>
    </trkseg>
  </trk>
</gpx>
`;

/** A track with this content in its points, which lie at `PLACES`. */
export const trackOf = (...contents) =>
  `<gpx version="1.0"><trk><trkseg>${contents
    .map((content, index) => `\n<trkpt lat="${PLACES[index].lat}" lon="${PLACES[index].lon}">${content}</trkpt>`)
    .join('')}</trkseg></trk></gpx>`;

/** The numbers in the elements of this name. */
export const numbersIn = (gpx, name) =>
  Array.from(gpx.matchAll(new RegExp(`<${name}>(.*?)</`, 'g')), ([, text]) => Number(text));
