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

/** As they come from a camera, with no caption and no names. */
export const BARE_PICTURES = ['DSC_0004.JPG', 'DSC_0005.JPG', 'DSC_0006.JPG', 'DSC_0007.JPG'];

export const DEMO_ROSTER = [
  ['a1', 'Athlete One', 'Norway'],
  ['a2', 'Athlete Two', 'the Netherlands'],
  ['a3', 'Athlete Three', 'Japan'],
  ['w', 'wins the 1000 m.'],
]
  .map((row) => row.join('\t'))
  .join('\n');

export const DEMO_REVIEW = { field: 'caption', operator: 'not_exists' };

/** The wire gets every picture as it is; the athlete's agency gets hers alone, without the credit. */
export function demoRules(wireId: number, athleteAgencyId: number): RulesDocument {
  return {
    version: 2,
    arrival_transforms: [
      { field: 'city', operation: 'fill', value: 'Zürich' },
      { field: 'credit', operation: 'fill', value: 'Demo Pictures' },
      { field: 'headline', operation: 'fill', value: 'Speed skating in {city}' },
    ],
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
