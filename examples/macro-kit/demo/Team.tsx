import { css, (@derive), Eq, For, If, Json, t } from 'example-kit';

@derive(Eq, Json)
export interface Member {
  name: string;
  role?: string;
  reports: Member[];
}

export function Team({ lead: { name, role, reports } }: { lead: Member }) {
  return (
    <section>
      <h1 className={css`color: teal`}>{t`The team of ${name}`}</h1>
      <If test={role}>
        <p>{role.toUpperCase()}</p>
      </If>
      <For each={member} of={reports} key={member.name}>
        <Team lead={member} />
      </For>
    </section>
  );
}
