export interface Field {
  name: string;
  /** The dBASE type letter. */
  type: string;
  /** Where it lies in a record, whose first byte is the deletion mark. */
  start: number;
  width: number;
}

/** What it takes to decode the records of a .dbf. */
export interface TableLayout {
  file: string;
  fields: Field[];
  recordSize: number;
  encoding: string;
}

export interface ShapefileChunk {
  format: 'shapefile';
  firstRow: number;
  size: number;
  /** Records of the .shp. */
  shapes: Uint8Array;
  /** Where each feature's record begins in `shapes`. The length in its header has been checked. */
  starts: Uint32Array;
  /** One record of the .dbf for each feature. Deleted records are gone from here and from `starts`. */
  records: Uint8Array;
  table: TableLayout | null;
}
