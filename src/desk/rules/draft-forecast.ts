import type { Api } from '../api/client';
import type { Forecast, Preview } from '../api/types';
import { conditionOf } from './picture-choice';
import { REWRITE_PRESETS } from './rewrite-presets';
import { WIRE_FIELDS, type Wishes } from './wishes';

/**
 * The API forecasts only for destinations that exist. For a new one the picture's fields are tried
 * again, with its rewrite run on arrival and its choice of pictures as the condition for review.
 */
export async function forecastForNew(
  api: Api,
  bundleId: number,
  metadata: Preview['metadata'],
  { pictures, removesCredit }: Pick<Wishes, 'pictures' | 'removesCredit'>,
): Promise<Forecast> {
  const condition = typeof pictures === 'string' ? undefined : conditionOf(pictures);
  const rewrites = removesCredit ? [REWRITE_PRESETS.removesCredit.forms[0]] : [];
  const { review: isChosen, arrival_changes } = await api.post<Preview>(
    `/api/bundles/${bundleId}/preview`,
    {
      metadata,
      rules: { rules: [], arrival_transforms: rewrites },
      review: pictures === 'every' ? 'all' : (condition ?? null),
    },
  );
  return {
    ...{ destination_id: 0, destination_name: '', matched_by: [], not_matched_by: [] },
    ...{ missing_fields: [], other_requirements: [], cancelled: false, remote_name: null },
    ...{ width: null, height: null, next_attempt_at: null, subject: null },
    outcome: isChosen ? 'send' : 'not_matched',
    reason: isChosen ? null : 'It is not among the pictures that you chose',
    changes: isChosen ? arrival_changes : [],
  };
}

/** The API goes by the saved requirements, so the ticks are laid over its answer. */
export function withRequired(
  forecast: Forecast,
  metadata: Preview['metadata'],
  required: string[],
): Forecast {
  const { outcome, missing_fields, other_requirements, changes } = forecast;
  if (outcome !== 'send' && missing_fields.length + other_requirements.length === 0)
    return forecast;
  const isEmpty = (field: string): boolean => {
    const change = changes.find((each) => each.field === field);
    return !(change ? change.after : metadata[field]);
  };
  const missing = [
    ...required.filter((field) => missing_fields.includes(field) || isEmpty(field)),
    ...missing_fields.filter((field) => !WIRE_FIELDS.includes(field)),
  ];
  const isHeld = missing.length + other_requirements.length > 0;
  return { ...forecast, outcome: isHeld ? 'held' : 'send', reason: null, missing_fields: missing };
}
