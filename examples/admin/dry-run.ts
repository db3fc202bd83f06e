import type { Action } from './actions.ts';
import { comparison } from './comparison.ts';
import { h, quiet } from './dom.ts';
import type { Company } from './model.ts';
import { messageOf } from './notice.ts';
import type { Plan } from './plans.ts';

export interface Listener {
  onDone(message: string): void;
  /** Says whether the company has changed meanwhile, which makes the dialog pointless. */
  onRefused(): Promise<boolean>;
}

/** A dialog that shows what an action would do, and can confirm only what it has shown. */
export function openDryRun(company: Company, action: Action, { onDone, onRefused }: Listener): void {
  const result = h('div', { className: 'result' }, quiet('Asking Core…'));
  const problem = h('p', { className: 'notice bad', role: 'alert' });
  const reason = h('input', { placeholder: 'Reason, for the activity feed', ariaLabel: 'Reason' });
  const confirm = h(
    'button',
    { className: action.isDestructive ? 'danger' : 'primary', disabled: true },
    action.confirm,
  );
  const back = h('button', { type: 'button', onclick: () => dialog.close() }, 'Back');
  const fields = h('div', { className: 'fields', oninput: preview }, ...action.fields);
  const form = h(
    'form',
    { onsubmit: submit },
    h('h2', {}, action.title),
    quiet(`${company.displayName} · This is a dry run. Nothing changes until you confirm.`),
    fields,
    result,
    problem,
    h('footer', {}, reason, back, confirm),
  );
  const dialog: HTMLDialogElement = h('dialog', { ariaLabel: action.title, onclose: () => dialog.remove() }, form);
  let latest: Plan | undefined;

  async function refused(error: unknown): Promise<void> {
    problem.textContent = messageOf(error);
    if (await onRefused().catch(() => false)) dialog.close();
  }

  async function preview(): Promise<void> {
    confirm.disabled = true;
    problem.textContent = fields.querySelector<HTMLInputElement>('input:invalid')?.validationMessage ?? '';
    const plan = problem.textContent ? undefined : action.plan();
    latest = plan;
    if (!plan) return result.replaceChildren();
    try {
      const outcome = await plan.preview();
      if (plan !== latest) return;
      const changes = comparison(company.schedule, outcome);
      result.replaceChildren(...(changes ?? [quiet('This would change nothing.')]));
      confirm.disabled = !changes;
    } catch (error) {
      if (plan !== latest) return;
      result.replaceChildren();
      await refused(error);
    }
  }

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (!latest) return;
    const plan = latest;
    confirm.disabled = true;
    try {
      await plan.carryOut(reason.value.trim());
      dialog.close();
      onDone(action.done);
    } catch (error) {
      await refused(error);
      if (plan === latest) confirm.disabled = false;
    }
  }

  document.body.append(dialog);
  dialog.showModal();
  preview();
}
