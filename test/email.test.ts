import { expect, test, vi } from 'vitest';
import { SETTINGS } from './support/client.ts';
import { startCore } from './support/core.ts';
import { createDatabase, DAY } from './support/database.ts';
import { FAILED, queueDrained, startSmtp, webhookSettings } from './support/deliveries.ts';
import { serveProcess } from './support/process.ts';
import { startReceiver } from './support/receiver.ts';

async function startMailingCore(refusalFor) {
  const { mails, settings } = await startSmtp(refusalFor);
  const core = await startCore({ withClock: true, settings });
  const sentBy = async (work) => {
    await work;
    await queueDrained(core.databaseUrl);
    return mails.splice(0);
  };
  return { core, sentBy };
}

test('each of the four events gives one readable mail', async () => {
  const { core, sentBy } = await startMailingCore();
  const id = crypto.randomUUID();
  const texts = async (work) => (await sentBy(work)).map(({ text }) => text.trim().split('\n\n'));
  expect(await texts(core.company({ id, displayName: 'Café', email: 'hello@cafe.example' }))).toEqual([
    ['Welcome, Café', 'An account for Café has been created. It is being set up.'],
  ]);
  expect(await texts(core.patch(`/companies/${id}`, { status: 'active', reason: 'For staff only' }))).toEqual([
    ['The status of Café has changed', 'The account was being set up, and is now active.'],
  ]);
  expect(await texts(core.basic(id, { status: 'trial', endsAt: core.clock.in(DAY) }))).toEqual([
    [
      'The subscription of Café has been updated',
      expect.stringMatching(/^The Basic package is on trial until 2 January 2030.*00:00 UTC\.$/),
    ],
  ]);
  expect(await texts(core.addon(id, 'ai', { startsAt: core.clock.in(DAY) }))).toEqual([
    ['An add-on of Café has been updated', expect.stringMatching(/^The AI add-on will be active from 2 January 2030/)],
  ]);
});

test("mail goes to the billing address, else the company's, else the profile's", async () => {
  const { core, sentBy } = await startMailingCore();
  const recipients = async (fields) => (await sentBy(core.company(fields))).flatMap((mail) => mail.recipients);
  const profile = { email: 'profile@a.example' };
  expect(await recipients({ billingEmail: 'billing@a.example', email: 'main@a.example', profile })).toEqual([
    'billing@a.example',
  ]);
  expect(await recipients({ email: 'main@a.example', profile })).toEqual(['main@a.example']);
  expect(await recipients({ profile })).toEqual(['profile@a.example']);
  expect(await recipients({})).toEqual([]);
});

test('company text stays text', async () => {
  const { core, sentBy } = await startMailingCore();
  const [mail] = await sentBy(
    core.company({ displayName: '<b>A</b> & B\r\nBcc: other@a.example', email: 'main@a.example' }),
  );
  expect(mail).toMatchObject({ subject: 'Welcome, <b>A</b> & B Bcc: other@a.example', recipients: ['main@a.example'] });
  expect(mail.html).toContain('&lt;b&gt;A&lt;/b&gt; &amp; B');
  expect(mail.html).not.toContain('<b>');
});

test('migrated companies, adoption and catalog edits send nothing', async () => {
  const { core, sentBy } = await startMailingCore();
  const id = crypto.randomUUID();
  expect(await sentBy(core.company({ id, createdSource: 'migration', email: 'main@a.example' }))).toEqual([]);

  await core.sql('update company_entitlement_versions set state = null, next_change_at = core_now()');
  await core.sql(
    `insert into company_addons (company_id, addon_id, status, ends_at, created_at)
     select $1, id, 'active', case when key = 'ai' then timestamptz '2020-01-01Z' end, '2019-01-01Z' from addons`,
    [id],
  );
  expect(await sentBy(core.entitlements(id))).toEqual([]);
  const venue = (await core.get('/catalog/modules')).modules.at(-1);
  expect(await sentBy(core.patch(`/catalog/modules/${venue.id}`, { isActive: false }))).toEqual([]);
  expect((await core.entitlements(id)).entitlementVersion).toBe(3);
});

test('SMTP: a temporary refusal is retried, and a permanent one waits for a corrected address', async () => {
  const refusals = { 'busy@a.example': [451], 'gone@a.example': [550, 550] };
  const { core, sentBy } = await startMailingCore((address) => refusals[address]?.shift());
  expect(await sentBy(core.company({ email: 'busy@a.example' }))).toHaveLength(1);
  const id = crypto.randomUUID();
  expect(await sentBy(core.company({ id, email: 'gone@a.example' }))).toEqual([]);
  expect((await core.query(FAILED)).failedDeliveries.nodes).toMatchObject([{ destination: 'email', attempts: 1 }]);
  await core.patch(`/companies/${id}`, { email: 'new@a.example' });
  expect(await sentBy(core.query('mutation { retryAllDeliveries }'))).toMatchObject([
    { recipients: ['new@a.example'] },
  ]);
});

test('SES: throttling is retried, and a rejection gives up at once', async () => {
  const answers = [[429, 'TooManyRequestsException'], [200], [400, 'MessageRejected']];
  const ses = await startReceiver((response) => {
    const [status, type] = answers.shift();
    response
      .writeHead(status, type && { 'x-amzn-errortype': type })
      .end(JSON.stringify(type ? { message: 'No' } : { MessageId: '1' }));
  });
  const DATABASE_URL = await createDatabase();
  const core = await serveProcess({
    ...SETTINGS,
    DATABASE_URL,
    MAIL_FROM: 'Büro <billing@core.example>',
    SES_REGION: 'eu-west-1',
    AWS_ENDPOINT_URL: ses.url,
    AWS_ACCESS_KEY_ID: 'dummy',
    AWS_SECRET_ACCESS_KEY: 'dummy',
    AWS_EC2_METADATA_DISABLED: 'true',
  });
  for (const email of ['first@bräu.example', 'second@a.example']) {
    await core.company({ email });
    await queueDrained(DATABASE_URL);
  }
  expect(ses.requests).toHaveLength(3);
  const { url, headers, body } = ses.requests[1];
  expect([url, headers.authorization]).toEqual([
    '/v2/email/outbound-emails',
    expect.stringMatching(/Credential=dummy\/\d+\/eu-west-1\/ses/),
  ]);
  expect(JSON.parse(body)).toMatchObject({
    FromEmailAddress: '=?UTF-8?B?QsO8cm8=?= <billing@core.example>',
    Destination: { ToAddresses: ['first@xn--bru-rla.example'] },
    Content: {
      Simple: { Subject: { Data: 'Welcome, Acme' }, Body: { Html: { Data: expect.stringContaining('<h1') } } },
    },
  });
  expect((await core.query(FAILED)).failedDeliveries.nodes).toMatchObject([
    { attempts: 1, lastError: 'MessageRejected: No' },
  ]);
});

test('SMTP: an unknown recipient is final, even in words about a relay', async () => {
  const unknown = Object.assign(new Error('5.1.1 User unknown in relay recipient table'), { responseCode: 550 });
  const { settings } = await startSmtp(undefined, { onRcptTo: (...sent) => sent.at(-1)(unknown) });
  const core = await startCore({ settings });
  await core.company({ email: 'pay@a.example' });
  await expect.poll(async () => (await core.query(FAILED)).failedDeliveries.nodes).toMatchObject([{ attempts: 1 }]);
});

test.concurrent.for([
  ['onConnect', 554, 'No service for you'],
  ['onMailFrom', 530, '5.7.0 Authentication required'],
  ['onRcptTo', 550, '5.4.5 Daily sending quota exceeded'],
  ['onRcptTo', 554, '5.7.1 Relay access denied'],
])('SMTP: a fault of our own (%s %i) is retried, with one Message-ID', async ([step, responseCode, text], context) => {
  let isMended = false;
  const refuse = (...sent) => sent.at(-1)(isMended ? undefined : Object.assign(new Error(text), { responseCode }));
  const { mails, settings } = await startSmtp(undefined, { [step]: refuse }, context.onTestFinished);
  const core = await startCore({ settings }, context.onTestFinished);
  await core.company({ email: 'pay@a.example' });
  const failure = await vi.waitUntil(() => core.logs.find(({ msg }) => msg === 'delivery failed'), { timeout: 20_000 });
  isMended = true;
  await context.expect
    .poll(() => mails.map(({ messageId }) => messageId))
    .toEqual([`<${failure.eventId}@core.example>`]);
});

test('bookkeeping sends no mail, and X-Notify: false silences mail but not webhooks', async () => {
  const [smtp, receiver] = [await startSmtp(), await startReceiver()];
  const core = await startCore({ withClock: true, settings: { ...smtp.settings, ...webhookSettings(receiver) } });
  const quiet = { 'x-notify': 'False' };
  const { id } = (await core.post('/companies', { displayName: 'Acme', email: 'a@example.com' }, quiet)).company;
  await core.patch(`/companies/${id}`, { status: 'active' }, quiet);
  await core.post(`/companies/${id}/basic`, { status: 'active', endsAt: core.clock.in(60) }, quiet);
  await core.basic(id, { externalReference: 'corrected', source: 'import' });
  await queueDrained(core.databaseUrl);
  expect([smtp.mails.length, receiver.requests.length]).toEqual([0, 4]);

  // The expiry is not this request's doing, though it is the first to see it.
  await core.clock.pass(60);
  await core.post(`/companies/${id}/addons`, { addonKey: 'ai', status: 'active' }, quiet);
  await core.addon(id, 'ai', { quantity: 2, externalReference: 'more' });
  await queueDrained(core.databaseUrl);
  expect(smtp.mails.map(({ subject }) => subject).sort()).toEqual([
    'An add-on of Acme has been updated',
    'The subscription of Acme has been updated',
  ]);
  const { error } = await core.send('PATCH', `/companies/${id}`, { status: 'draft' }, { 'x-notify': 'no' });
  expect(error.message).toBe('X-Notify must be true or false');
});
