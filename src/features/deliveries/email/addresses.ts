import { domainToASCII } from 'node:url';
import { PermanentFailure } from '../destination.ts';

// SES takes only ASCII in addresses, and encodes nothing itself.

const NOT_ASCII = /[^\x20-\x7e]/;
/** So many characters keep an encoded word within its limit of 75 bytes. */
const ENCODED_WORD = /.{1,11}/gu;

export function asciiAddress(address: string): string {
  const [local = '', domain = ''] = address.split('@');
  if (NOT_ASCII.test(local))
    throw new PermanentFailure('SES cannot send to or from an address that is not ASCII before the @');
  return NOT_ASCII.test(domain) ? `${local}@${domainToASCII(domain)}` : address;
}

/** `address`, or `Name <address>`. */
export function asciiMailbox(mailbox: string): string {
  const [, name, address] = mailbox.match(/^(.*?)\s*<(.+)>$/) ?? [];
  if (!address) return asciiAddress(mailbox);
  return `${name && NOT_ASCII.test(name) ? encodeWords(name.replace(/^"|"$/g, '')) : name} <${asciiAddress(address)}>`.trim();
}

export function domainOf(mailbox: string): string {
  return domainToASCII(mailbox.slice(mailbox.lastIndexOf('@') + 1).replace('>', ''));
}

function encodeWords(text: string): string {
  return [...text.matchAll(ENCODED_WORD)]
    .map(([word]) => `=?UTF-8?B?${Buffer.from(word).toString('base64')}?=`)
    .join(' ');
}
