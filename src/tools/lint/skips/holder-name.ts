/* A variable that held a test function comes to hold an annotation, and its name must stop saying "test". */
import { camelCase, wordsOfName } from '../code/words';

const OF_TEST_FUNCTION = /^(?:it|tests?|describe|suite|spec|fn|func|function|maybe|conditional|conditionally|runner)$/;
const STARTS_CONDITION = /^(?:if|on|with|without|when|unless|for|in|only|skip|needs|requires)$/;
const MOST_WORDS = 4;

/** Such as `ifDocker` for `dockerTest`. `runsWhere` says in words where the tests run, for a name that does not. */
export function holderName(name: string, runsWhere: string | undefined): string {
  const words = wordsOfName(name.replace(/OrSkip$/, ''));
  const own = words.filter((word) => !OF_TEST_FUNCTION.test(word));
  if (own.length === words.length) return name;
  const stated = /^[\w ]+$/.test(runsWhere ?? '')
    ? wordsOfName(runsWhere?.replace(/\b(?:this|it|is|are)\b/g, '') ?? '')
    : [];
  const saysWhere = (some: readonly string[]): boolean => some.some((word) => !STARTS_CONDITION.test(word));
  const chosen = [own, stated.length <= MOST_WORDS ? stated : []].find(saysWhere);
  if (!chosen)
    return own.length > 0
      ? camelCase([own[0] === 'skip' ? 'skips' : 'runs', ...own.filter((word) => word !== 'skip')])
      : 'condition';
  return camelCase(STARTS_CONDITION.test(chosen[0] as string) ? chosen : ['if', ...chosen]);
}
