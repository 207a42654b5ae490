import { el, setChildren } from '../../shared/dom.ts';

/** Browsers cannot lay out anything much taller. A longer list scrolls faster than its scroll bar instead. */
const MAX_HEIGHT_PX = 8_000_000;

/** A list of any length that has elements only for the rows in sight. */
export class VirtualList {
  private count = 0;
  private readonly rows = el('div', { className: 'virtual-rows', role: 'presentation' });
  private readonly track = el('div', { role: 'presentation' }, this.rows);
  readonly element = el('div', { className: 'virtual-list', tabIndex: 0 }, this.track);

  constructor(
    private readonly rowHeightPx: number,
    private readonly rowAt: (index: number) => HTMLElement,
  ) {
    this.element.style.setProperty('--row-height', `${rowHeightPx}px`);
    this.element.addEventListener('scroll', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  get rowsInSight(): number {
    return Math.floor(this.element.clientHeight / this.rowHeightPx);
  }

  setCount(count: number): void {
    this.count = count;
    this.track.style.height = `${Math.min(count * this.rowHeightPx, MAX_HEIGHT_PX)}px`;
    this.draw();
  }

  /** Scrolls as little as brings a row into sight. */
  reveal(index: number): void {
    const { element, rowHeightPx, stretch } = this;
    const latest = Math.floor((index * rowHeightPx) / stretch);
    const earliest = Math.ceil(((index + 1) * rowHeightPx - element.clientHeight) / stretch);
    element.scrollTop = Math.min(Math.max(element.scrollTop, earliest), latest);
    this.draw();
  }

  draw(): void {
    const { element, rowHeightPx } = this;
    const offsetPx = element.scrollTop * this.stretch;
    const first = Math.floor(offsetPx / rowHeightPx);
    const length = Math.max(Math.min(this.rowsInSight + 2, this.count - first), 0);
    this.rows.style.translate = `0 ${first * rowHeightPx - offsetPx}px`;
    setChildren(this.rows, ...Array.from({ length }, (_, row) => this.rowAt(first + row)));
  }

  /** Pixels of the list for each pixel that is scrolled. */
  private get stretch(): number {
    const { clientHeight } = this.element;
    return Math.max((this.count * this.rowHeightPx - clientHeight) / (MAX_HEIGHT_PX - clientHeight), 1);
  }
}
