// `match (subject) { pattern if (guard) => result, ... }` is the result of the first arm that fits.

import { attempt, pattern, variable } from "./match/patterns.sjs";
import { enclose, expanded } from "./shared/enclose.sjs";
import { isTypeScript } from "./shared/dialect.js" for syntax;
import { suspensionsIn } from "./shared/function-level.js" for syntax;

macroclass arm {
  describe "an arm such as `[x, y] => x + y`";
  transparent;
  rule {
    $:or($:and($pattern & $catchAll:variable) => | $pattern:pattern $:optional(if ($guard:expanded)) =>) $:cut
    $:or(
      { _ ... $:and(; & $:cut $:fail("the result of an arm is an expression, not a block of statements")) }
      | $:and($:keyword & throw) $:cut $thrown:expanded
      | $result:expanded
    )
  }
}

export macro match {
  case { $match ($subject:expr) { $arm:arm (,) ... } } => {
    const catchAlls = #{ $([$:or($arm$catchAll | )]) ... }.map((brackets) => brackets.token.inner);
    if (catchAlls.length === 0) throwSyntaxError("match", "expected at least one arm, such as `_ => 0`", #{ $match });
    const early = catchAlls.slice(0, -1).flat()[0];
    if (early) throwSyntaxError("match", `\`${unwrapSyntax(early)}\` fits every value, so the arms after it are never tried`, early);

    letstx $otherwise = catchAlls.at(-1).length > 0 ? [] : #{
      throw Object.assign(new TypeError(${ `No pattern fits the value of ${sourceText(#{ $subject })}` }), { cause: subject });
    };

    // An async function would wait for a result that is a promise, so the result travels in a box.
    const code = #{ [$($:or($arm$guard$code, | ) $:or($arm$thrown$code | $arm$result$code)) (,) ...] };
    const { awaits, yields } = suspensionsIn(code, toAst);
    letstx $wrap = awaits || yields ? #{ box } : #{ keep };
    letstx $unwrap = !awaits && !yields ? #{ keep } : isTypeScript(useFile()) ? #{ unboxTyped } : #{ unbox };

    return #{
      $unwrap(enclose (subject = $subject) {
        $(attempt [(subject, $arm$pattern)] [] [] {
          $:or(if ($arm$guard$code) | ) $:or(throw $arm$thrown$code | return $wrap($arm$result$code));
        }) ...
        $otherwise
      })
    };
  }
}

macro keep { rule { ($value:expr) } => { $value } }
macro box { rule { ($value:expr) } => { [$value] } }
macro unbox { rule { ($box:expr) } => { $box[0] } }

// `Wanted` hands the type that the place of use expects on to the arms.
macro unboxTyped {
  rule { ($box:expr) } => {
    (function <Wanted, Box extends readonly [Wanted]>(held: Box) { return held[0] as Box[0] & Wanted; })($box)
  }
}
