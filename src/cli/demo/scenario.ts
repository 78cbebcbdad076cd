import type { RulesDocument } from '../../domain/rules/schema';

export const DEMO_PICTURES = [
  {
    name: 'DSC_0001.JPG',
    person: 'Athlete One',
    caption: 'Athlete One wins the 1000 m. (Photo by Demo Pictures)',
  },
  {
    name: 'DSC_0002.JPG',
    person: 'Athlete Two',
    caption: 'Athlete Two at the start. (Photo by Demo Pictures)',
  },
  {
    name: 'DSC_0003.JPG',
    person: 'Athlete One',
    caption: 'Athlete One on the podium in Zürich. (Photo by Demo Pictures)',
  },
];

/** The wire gets every picture as it is; the athlete's agency gets hers alone, without the credit. */
export function demoRules(wireId: number, athleteAgencyId: number): RulesDocument {
  return {
    version: 1,
    rules: [
      { type: 'distribute_all', destination_ids: [wireId] },
      {
        type: 'filtered_distribute',
        filters: [
          {
            field: 'persons_shown',
            operator: 'contains',
            value: 'Athlete One',
            destination_ids: [athleteAgencyId],
          },
        ],
      },
    ],
    destination_transforms: {
      [athleteAgencyId]: [
        {
          field: 'caption',
          operation: 'regex_replace',
          pattern: '\\s*\\(Photo by [^)]+\\)',
          replacement: '',
        },
      ],
    },
  };
}
