// The shapes that the browser's modules share. The last section is what they rely on inside Plotly.

type Range2 = [number, number];
type Vector = { x: number; y: number; z: number };
type Camera = { eye: Vector; center: Vector };
type Grid = number[] | number[][];
type Rectangle = { left: number; top: number; width: number; height: number };
/**
 * A chart's pixels, the columns that its panels stand in, and the height of the card above each. Axes that the panels
 * share are labelled in a `margin`.
 */
type Room = {
  width: number;
  height: number;
  columns: number;
  heading: number;
  margin?: { left: number; bottom: number };
  theme: Theme;
};
/** How a chart is looked at. A camera that is not `fixed` gives only a direction, and is fitted to its panel. */
type Viewpoint = { camera?: Camera; fixed?: boolean; ranges: Record<string, Range2> };
/** A viewpoint, and the names of the curves that are hidden. */
type Look = Viewpoint & { hidden: string[] };
/** What a flat or 3D view asks of its panels. Unless they are `grabbing`, a finger scrolls the page. */
type ViewOwner = { grabbing: boolean; moveMarker(x: number, y: number): void };
type Theme = { ink: string; paper: string; family: string; size: number };

// ---- What Python sends: see drawing/packing.py and ui/components.py.

type Marker = { color: string; symbol?: string; size?: number | number[]; line?: { color: string; width: number } };

interface Trace {
  legendgroup?: string;
  type: string;
  x: Grid;
  y: Grid;
  z?: Grid;
  i?: number[];
  j?: number[];
  k?: number[];
  intensity?: number[];
  opacity?: number;
  text?: string[];
  hovertemplate?: string;
  name?: string;
  mode?: string;
  scene?: string;
  xaxis?: string;
  yaxis?: string;
  coloraxis?: string;
  colorscale?: [number, string][];
  surfacecolor?: number[][];
  customdata?: number[][] | number[][][];
  meta?: { series: string; columns: [string, string | number][] };
  line?: { color: string; dash?: string; width?: number };
  marker?: Marker;
  [property: string]: unknown;
}

interface Axis {
  title: { text: string; font?: { size: number } };
  range: Range2;
  type?: string;
  domain?: Range2;
  tickvals?: number[];
  ticktext?: string[];
  [property: string]: unknown;
}

interface SceneLayout {
  xaxis: Axis;
  yaxis: Axis;
  zaxis: Axis;
  aspectratio: Vector;
  camera: Camera;
  domain?: { x: Range2; y: Range2 };
}

interface ColourAxis {
  cmin: number;
  cmax: number;
  colorscale: [number, string][];
  showscale?: boolean;
  colorbar: { title: { text: string }; tickvals?: number[]; ticktext?: string[] };
}

interface Shape {
  type: "line" | "rect";
  xref: string;
  yref: string;
  x0: number;
  x1: number;
  y0: number;
  y1: number;
  line: { color?: string };
  fillcolor?: string;
  label: { text: string };
}

interface Note {
  name?: string; // the series that it belongs to
  x: number;
  y: number;
  xref: string;
  yref: string;
  text: string;
  xanchor?: string;
  yanchor?: string;
  yshift?: number;
  bgcolor?: string;
  [property: string]: unknown;
}

interface Layout {
  [scene: `scene${string}`]: SceneLayout;
  [x: `xaxis${string}`]: Axis;
  [y: `yaxis${string}`]: Axis;
  meta: {
    titles: string[];
    together?: boolean;
    stacked?: boolean;
    shared?: boolean;
    /** Which panel of a larger figure this one is. */
    panel?: number;
    shapedFor?: Vector;
    axisTitles?: string[];
  };
  coloraxis?: ColourAxis;
  shapes?: Shape[];
  annotations?: Note[];
  width?: number;
  height?: number;
  font?: { size: number };
}

type Figure = { data: Trace[]; layout: Layout };

interface Picture {
  name: string;
  viewpoint: string;
  click: [string, string] | null;
  solo: string | null;
  figure: Figure;
  cards: string[];
  texts: Record<string, string>;
  caption: string;
  flat: string | null;
  sliders?: SliderSpec[]; // this and the next come only with a full picture from the route
  held?: Record<string, string>;
}

interface SliderSpec {
  name: string;
  symbol: string;
  label: string;
  help: string;
  value: number;
  low: number;
  high: number;
  log: boolean;
  whole: boolean;
  step: number; // of one that is not logarithmic
  stops?: number[]; // its only values, in an offline file
}

/** What a slider moves: the page's chart and scenario, or a slide. */
type SliderDriver<Slider = import("./controls/slider.js").Slider> = {
  approach?(slider: Slider): void; // a pointer has come to rest on it
  hold?(slider: Slider): void;
  move(slider: Slider, isPlaying: boolean): void;
  stop(slider: Slider, keep: boolean): void; // `keep` is whether the value that it reached is to stay
  keepsUp(slider: Slider): boolean; // whether Play may move on
  type?(slider: Slider, text: string): void; // without this its box cannot be typed in
  isAhead?(name: string): boolean; // whether it has a newer value than its spec
};

interface ChartData {
  picture: string;
  page: string;
  step: number;
  height: number | null;
  sliders: SliderSpec[];
  chosen: string;
  above: [onAWideScreen: string, onAPhone: string]; // the keys of the last containers that must stay in view
  held: Record<string, string>;
  unlinked: Record<string, string>;
  camera: string;
}

interface Echo {
  visit: string;
  step: number;
  resets: number;
  link: string;
  present: boolean;
  place: string;
  title: string;
  slides: string[];
  frames: { route: string; qr: string; pass: string; private: Record<string, string> };
  /** Where phones could reach a server that this page knows as localhost. */
  room: string[];
  page: string;
  home: string;
}

/** The folder that serves the scripts, and the path of plotly.js. */
type Assets = { scripts: string; plotly: string };

interface Component<Data = unknown> {
  data: Data & { part: string; assets: Assets[]; pages: string[] };
  parentElement: HTMLElement;
  setStateValue(name: string, value: unknown): void;
}

// ---- Decks: see deck/.

type Slide = { title: string; notes: string; page: string; link: string };
type Deck = { title: string; slides: Slide[] };
type KeptSlide = Slide & { id: string };
/** A deck in the browser's storage. A slide's `id` stays with it through any edit. */
type KeptDeck = { title: string; slides: KeptSlide[]; isDeleted?: boolean };
/** What one change did to a deck. It holds only the slides that differ, and the order of all. */
type DeckState = KeptDeck & { order: string[] };
type DeckChange = { key: string; before: DeckState; after: DeckState };
/** A slide in a player. Unless it has `sliders` of its own, they are its picture's. */
type ShownSlide = { title: string; notes: string; look: Look; slider: string | null; sliders?: SliderSpec[] };
/** A slide in an HTML file, which has one slider at most. Each stop's picture is gzipped and in base 64. */
interface StoredSlide extends ShownSlide {
  sliders: SliderSpec[];
  stops: { value: number; packed: string }[];
  needsLibrary: boolean;
  address: string;
}

/** What a player plays. */
interface Show {
  slides: ShownSlide[];
  picture(index: number, changes: Values, dragged: string | null): Promise<ArrayBuffer>;
  arrived(index: number): void;
  keys?: Record<string, () => unknown>;
  isLive?: boolean;
}

// ---- What the browser sends: see ui/state.py.

/** Settings by their names in a link. */
type Values = Record<string, string | number>;
type Step = { set?: Values; type?: Record<string, string>; open?: string; action?: string };

// ---- Plotly's public calls.

interface Plot extends HTMLDivElement {
  data?: Trace[];
  layout?: Layout;
  on(event: string, listener: (detail: Record<string, unknown>) => void): void;
  _fullData?: FullTrace[];
  _fullLayout?: FullLayout;
  calcdata?: CalcPoint[][];
}

declare const Plotly: {
  react(plot: Plot, data: Trace[], layout: Layout, config: object): Promise<unknown>;
  purge(plot: Plot): void;
  toImage(figure: { data: Trace[]; layout: object }, options: object): Promise<string>;
};

// ---- Plotly's private objects. Only plot/update.js touches them.

type CalcPoint = { trace?: FullTrace; t?: object };

interface FullTrace extends Trace {
  _module: { calc(plot: Plot, trace: FullTrace): CalcPoint[] };
}

interface FullLayout {
  coloraxis?: ColourAxis;
  _basePlotModules: { plot(plot: Plot): void }[];
}
