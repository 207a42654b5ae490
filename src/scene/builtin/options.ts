import { checkArgument } from '../../errors.ts';

/** A switch or a whole number, with the value that it has when it is not given. */
type SceneOption =
  { readonly initial: boolean } | { readonly initial: number; readonly min: number; readonly max: number };

export type SceneOptions = Readonly<Record<string, SceneOption>>;

type Values<Options extends SceneOptions> = {
  [Key in keyof Options]: Options[Key]['initial'] extends boolean ? boolean : number;
};

/** Reads a query such as `count=500&cells=false`. */
export function parseOptions<Options extends SceneOptions>(
  scene: string,
  options: Options,
  query: string,
): Values<Options> {
  const keys = Object.keys(options);
  const values = Object.fromEntries(keys.map((key) => [key, options[key].initial]));
  for (const [key, text] of new URLSearchParams(query)) {
    const choices = keys.length > 0 ? `It takes ${keys.join(', ')}.` : 'It takes none.';
    checkArgument(keys.includes(key), `${scene} has no option "${key}". ${choices}`);
    values[key] = parseValue(`The ${key} of ${scene}`, options[key], text);
  }
  return values as Values<Options>;
}

function parseValue(subject: string, option: SceneOption, text: string): boolean | number {
  if (!('min' in option)) {
    checkArgument(text === 'true' || text === 'false', `${subject} is true or false, not "${text}".`);
    return text === 'true';
  }
  const value = text.trim() === '' ? Number.NaN : Number(text);
  checkArgument(
    Number.isInteger(value) && value >= option.min && value <= option.max,
    `${subject} is a whole number from ${option.min} to ${option.max}, not "${text}".`,
  );
  return value;
}
