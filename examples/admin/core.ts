import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { print } from 'graphql';

interface Session {
  coreUrl: string;
  token: string;
}

let session: Session | undefined;

async function newSession(): Promise<Session> {
  return (await fetch('/session')).json();
}

/** Calls Core directly with a short-lived token, and gets a new token when that one has expired. */
export async function ask<Result, Variables>(
  document: TypedDocumentNode<Result, Variables>,
  variables: Variables,
): Promise<Result> {
  const post = ({ coreUrl, token }: Session) =>
    fetch(`${coreUrl}/graphql`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      body: JSON.stringify({ query: print(document), variables }),
    });

  session ??= await newSession();
  let response = await post(session);
  if (response.status === 401) {
    session = await newSession();
    response = await post(session);
  }
  const { data, errors }: { data: Result; errors?: { message: string }[] } = await response.json();
  if (errors) throw new Error(errors[0]?.message);
  return data;
}
