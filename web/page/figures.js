// Figures, which the library gives as text since they may have any size.

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/**
 * The logarithm to base 10 of a figure of JSON or of a table, such as `1.2e400`, `≥ 1,024` or `≈1.2×10⁴⁰⁰`.
 * It is -∞ for 0, and NaN if the text has no figure.
 * @param {string | number} figure
 */
export function magnitude(figure) {
  const plain = String(figure).replaceAll(",", "").replace("×10", "e").replace(/[⁰¹²³⁴-⁹]/g, (digit) => String(RAISED.indexOf(digit)));
  const [, whole, fraction = "", exponent = "0"] = /(\d+)(\.\d+)?(?:e\+?(\d+))?/.exec(plain) ?? [];
  if (whole === undefined) return NaN;
  return Math.log10(Number(whole.slice(0, 15) + fraction)) + Math.max(whole.length - 15, 0) + Number(exponent);
}

/** @type {(exponent: number | string) => string} */
export const powerOfTen = (exponent) => `10${String(exponent).replace(/\d/g, (digit) => RAISED[Number(digit)])}`;

/** A figure of JSON, as tables write it. @type {(figure: string | number) => string} */
export function written(figure) {
  const [digits, exponent] = String(figure).split(/e\+?/);
  return exponent ? `≈${digits}×${powerOfTen(exponent)}` : digits.replace(/\B(?=(\d{3})+$)/g, ",");
}

/** @type {(share: number) => string} */
export const percent = (share) => (share === 0 ? "0%" : share < 0.0005 ? "<0.1%" : `${(100 * share).toFixed(1)}%`);
