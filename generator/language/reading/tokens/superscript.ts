/** A run of raised characters is one exponent: `eˣ⁺¹` is e^(x + 1). */

const DIGIT = '⁰¹²³⁴-⁹';
const LETTER = 'ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁᵂᵅᵝᵞᵟᵋᶿᵠᵡ';
const RAISED = `[${DIGIT}${LETTER}⁺⁻⁽⁾]`;
/** Unicode has no raised point or slash, so those between raised characters count as raised. */
export const SUPERSCRIPT = new RegExp(
  `${RAISED}(?:[/⁄∕ᐟ]?${RAISED}|(?<=[${DIGIT}])[.·˙⋅][${DIGIT}])*`,
  'uy',
);

const LOWERED = new Map(Object.entries({ ᵅ: 'α', ᵋ: 'ε', '⁻': '-' }));

/** The exponent as plain text of the same length. */
export const lowered = (raised: string): string =>
  [...raised.replace(/[⁄∕ᐟ]/g, '/').replace(/[·˙⋅]/g, '.')]
    .map((character) => LOWERED.get(character) ?? character.normalize('NFKC'))
    .join('');
