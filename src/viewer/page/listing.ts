/** One entry of `layers.json`, by which the server tells the page what to load. */
export interface ListedLayer {
  name: string;
  url: string;
  /** In bytes. */
  size: number;
}
