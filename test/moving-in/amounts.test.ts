import { expect, test } from 'vitest';
import { fromAmount, toAmount } from '../../src/commands/amounts.ts';

test.each([
  [1299, ['1299', '1,299.00', '1.299,00', '1 299', '1\u202f299,00', "1'299.00", '$1,299.00', '1299 usd', 'USD 1299']],
  [19.5, ['19.5', '19,5', '19,50', '19.5000', '$ 19.50']],
  [1299000, ['1,299,000', '1.299.000', '12,99,000.00']],
  [0.125, ['0.125', '0,125', '.125']],
  [1234.567, ['1234.567', '1,234.567']],
  [0, ['0', '0,00']],
])('%d is read from %j', (amount, cells) => {
  for (const cell of cells) expect(fromAmount(cell, 'USD'), cell).toBe(amount);
});

test.each([
  [/is ambiguous: .*; write it as 1299 or as 1.2990/, ['1,299', '1.299', '$1,299']],
  [/must be an amount/, ['free', '-19', '(19)', '19-', '1.2E+11', '1,2,3', '1.299.00', '1,29.00', '19 50', '10-20']],
  [/is no sign of the currency/, ['€19', '19 EUR', 'CA$19', '19k', '19%', '$19/mo']],
  [/more digits/, ['0.12345678901234567891']],
])('%s refuses %j', (message, cells) => {
  for (const cell of cells) expect(() => fromAmount(cell, 'USD'), cell).toThrow(message);
});

test('every amount that is written is read back', () => {
  for (const amount of [0, 19, 1.299, 129.995, 1299, 1e-7, 1e21]) expect(fromAmount(toAmount(amount))).toBe(amount);
});
