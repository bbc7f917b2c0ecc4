import { throwSyntaxError } from 'sweet-rs/macro-api';

/** The expression of an attribute, from the ESTree of an element. */
export function attribute({ openingElement: tag }: any, name: string) {
  const found = tag.attributes.find((each: any) => each.name?.name === name)?.value?.expression;
  return found ?? throwSyntaxError(tag.name.name, `expected ${name}={...}`, tag);
}
