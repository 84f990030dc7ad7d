import { describe, expect, it } from 'vitest';
import { parseStepFile } from '../../solver/formats/step';

const SAMPLE = `ISO-10303-21;
HEADER; FILE_NAME('Bob's part; #99', ''); ENDSEC;
DATA;
#1 = ADVANCED_BREP_SHAPE_REPRESENTATION('a (name'', #98', (#2), #4);
#2 = MANIFOLD_SOLID_BREP('', #3); /* #3 = nothing; it's a comment */
#3 = CLOSED_SHELL('', (#0));
#4 = ( GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT
  ((#5, #6)) );
#5 = (CONVERSION_BASED_UNIT('DEGREE', #0) PLANE_ANGLE_UNIT());
#6 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,
  .METRE.) );
#7 = (CONVERSION_BASED_UNIT('INCH', #8) LENGTH_UNIT());
#8 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(2.54E1), #6);
#9 = (CONVERSION_BASED_UNIT('any name', #10) LENGTH_UNIT());
#10 = LENGTH_MEASURE_WITH_UNIT(36., #7);
#11 = STYLED_ITEM('', (#97), #2);
ENDSEC;
END-ISO-10303-21;`;

const parse = (text) => parseStepFile(Buffer.from(text));
const inUnit = (unit) => SAMPLE.replace('(#5, #6)', `(#5, ${unit})`);

describe('a STEP file', () => {
  it('may have odd strings, comments and a fault outside its shapes', () => {
    expect(parse(SAMPLE).solids).toBe(1);
  });

  it.each([
    ['#6', 1e-3],
    ['#7', 0.0254],
    ['#9', 0.9144],
  ])('has the unit of its shape, %s, and not another that it defines', (unit, metres) => {
    expect(parse(inUnit(unit)).lengthUnit).toBeCloseTo(metres, 15);
  });

  it('may have no unit', () => {
    expect(parse(inUnit('#5')).lengthUnit).toBeUndefined();
  });

  it.each([
    ['', /does not begin as a STEP file/],
    [SAMPLE.slice(0, -20), /truncated/],
    [SAMPLE.replace('#3 = CLOSED', '#33 = CLOSED'), /entity #2 refers to #3, which the file does/],
    [SAMPLE.replace('(#0))', '((#0))'), /entity #3 is garbled/],
    [SAMPLE.replace('SHELL', '\0\0\0'), /entity #3 is garbled/],
    [inUnit('#7').replace('2.54E1', '-1.'), /unit of length cannot be read/],
    [inUnit('#7').replace('E1), #6', 'E1), #9'), /unit of length cannot be read/],
  ])('is refused when damaged, case %#', (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });
});
