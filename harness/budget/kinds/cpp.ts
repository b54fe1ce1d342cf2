import { runLibrary } from '../../loaders/cpp/compile.ts';
import { openEntry } from '../../loaders/cpp/entry.ts';
import { loader } from '../../loaders/cpp/loader.ts';
import { growthWarnings, writeDraftManifest } from '../cpp/draft.ts';
import { type EntryJudgement, judgeEntry } from '../cpp/judge.ts';
import { entryWarnings } from '../cpp/warnings.ts';
import type { PolicyKind } from './kind.ts';

export const kind: PolicyKind = {
  ...loader,
  judge: judgeEntry,
  warn: entryWarnings,
  compile: async (ref, config) => runLibrary((await openEntry(ref, config)).recipe),
  async writeDraft(ref, judgements, onWarning) {
    const drafts = judgements.flatMap((judgement) => (judgement as EntryJudgement).draft ?? []);
    for (const warning of growthWarnings(drafts)) onWarning?.(`${ref.label}: ${warning}`);
    return drafts.length > 0 ? writeDraftManifest(ref.source, drafts) : undefined;
  },
};
