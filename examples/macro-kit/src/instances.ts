import { sourceText, throwSyntaxError, type Syntax } from 'sweet-rs/macro-api';

/** The code that makes a trait's functions for the ESTree of a type. */
export function instanceFor(trait: Syntax, type: any): Syntax[] {
  switch (type.type) {
    case 'TSStringKeyword':
    case 'TSNumberKeyword':
    case 'TSBooleanKeyword':
      return #{ ${ trait }.primitive(${ sourceText(type) }) };
    case 'TSArrayType':
      return #{ ${ trait }.list(${ instanceFor(trait, type.elementType) }) };
    case 'TSTypeReference':
      return #{ ${ trait }.lazy(() => ${ type.typeName }) };
    case 'TSInterfaceBody':
      return #{ ${ trait }.record({ ${ type.body.map((field: any) => fieldFor(trait, field)) } }) };
    default:
      return throwSyntaxError('derive', `cannot derive ${sourceText(trait)} for this`, type);
  }
}

function fieldFor(trait: Syntax, field: any) {
  const instance = instanceFor(trait, field.typeAnnotation?.typeAnnotation ?? field);
  return #{ ${ field.key }: ${ field.optional ? #{ ${ trait }.optional(${ instance }) } : instance }, };
}
