/** Functions whose derivatives are written out, to build solutions from. */

/** A function as text, with its first two derivatives, and as code. */
export interface Known {
  text: (x: string) => [string, string, string];
  at: (x: number) => number;
}

export const sumOf = (...parts: Known[]): Known => ({
  text: (x) =>
    [0, 1, 2].map((d) => `(${parts.map(({ text }) => text(x)[d]).join(' + ')})`) as [
      string,
      string,
      string,
    ],
  at: (x) => parts.reduce((total, { at }) => total + at(x), 0),
});

export const exponential = (height: number, rate: number, origin = 0): Known => ({
  text: (x) =>
    [0, 1, 2].map((d) => `(${height})*(${rate})^${d}*exp((${rate})*(${x} - (${origin})))`) as [
      string,
      string,
      string,
    ],
  at: (x) => height * Math.exp(rate * (x - origin)),
});

export const cosine = (height: number, k: number): Known => ({
  text: (x) => [
    `(${height})*cos(${k}*${x})`,
    `(${-height})*${k}*sin(${k}*${x})`,
    `(${-height})*${k}^2*cos(${k}*${x})`,
  ],
  at: (x) => height * Math.cos(k * x),
});

export const bell = (height: number, width: number, centre = 0): Known => ({
  text: (x) => {
    const s = `((${x} - (${centre}))/${width})`;
    const top = `(${height})*exp(-${s}^2)`;
    return [top, `${top}*(-2*${s}/${width})`, `${top}*(4*${s}^2 - 2)/${width}^2`];
  },
  at: (x) => height * Math.exp(-(((x - centre) / width) ** 2)),
});

/** height*(shift + x/scale)^p */
export const power = (height: number, p: number, shift = 0, scale = 1): Known => ({
  text: (x) =>
    ['1', `(${p})/${scale}`, `(${p})*(${p} - 1)/${scale}^2`].map(
      (factor, d) => `(${height})*${factor}*(${shift} + ${x}/${scale})^(${p} - ${d})`,
    ) as [string, string, string],
  at: (x) => height * (shift + x / scale) ** p,
});
