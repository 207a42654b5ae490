const WHOLE = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const THREE_DIGITS = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

/** Three significant digits, or every digit before the point. */
export const formatNumber = (value: number): string =>
  (Math.abs(value) >= 100 ? WHOLE : THREE_DIGITS).format(value);
