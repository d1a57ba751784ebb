// Typings for the packages that have none.

declare module '@esri/proj-codes' {
  const codes: { lookup(code: number): { wkt: string } | undefined };
  export default codes;
}

declare module 'd3-geo-projection' {}

declare module 'd3-geo-polygon' {}
