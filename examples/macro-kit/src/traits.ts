// A trait is a type, and an object that makes one for each shape of data. `@derive` takes any such.

type Primitives = { string: string; number: number; boolean: boolean };
const entries = Object.entries as <T>(object: T) => [keyof T & string, any][];

export interface Eq<T> {
  equals(a: T, b: T): boolean;
}

export const Eq = {
  primitive: <K extends keyof Primitives>(_: K): Eq<Primitives[K]> => ({ equals: Object.is }),
  lazy: <T>(get: () => Eq<T>): Eq<T> => ({ equals: (a, b) => get().equals(a, b) }),
  optional: <T>(some: Eq<T>): Eq<T | undefined> => ({
    equals: (a, b) => (a === undefined || b === undefined ? a === b : some.equals(a, b)),
  }),
  list: <T>(item: Eq<T>): Eq<T[]> => ({
    equals: (a, b) => a.length === b.length && a.every((each, at) => item.equals(each, b[at])),
  }),
  record: <T>(fields: { [K in keyof T]: Eq<T[K]> }): Eq<T> => ({
    equals: (a, b) => entries(fields).every(([key, field]) => field.equals(a[key], b[key])),
  }),
};

export interface Json<T> {
  /** Checks what `JSON.parse` gave, and copies the fields that the type has. */
  fromJson(json: unknown, path?: string): T;
}

function reader<T>(kind: string, read: (json: any, path: string) => T): Json<T> {
  return {
    fromJson(json, path = '$') {
      const found = json === null ? 'null' : Array.isArray(json) ? 'array' : typeof json;
      if (found !== kind) throw new TypeError(`${path}: expected ${kind}, found ${found}`);
      return read(json, path);
    },
  };
}

export const Json = {
  primitive: <K extends keyof Primitives>(kind: K) => reader<Primitives[K]>(kind, (json) => json),
  lazy: <T>(get: () => Json<T>): Json<T> => ({ fromJson: (...all) => get().fromJson(...all) }),
  optional: <T>(some: Json<T>): Json<T | undefined> => ({
    fromJson: (json, path) => (json === undefined ? json : some.fromJson(json, path)),
  }),
  list: <T>(item: Json<T>) =>
    reader('array', (json: unknown[], path) =>
      json.map((each, at) => item.fromJson(each, `${path}[${at}]`)),
    ),
  record: <T>(fields: { [K in keyof T]: Json<T[K]> }) =>
    reader<T>('object', (json, path) =>
      Object.fromEntries(
        entries(fields)
          .map(([key, field]) => [key, field.fromJson(json[key], `${path}.${key}`)])
          .filter(([, value]) => value !== undefined),
      ),
    ),
};
