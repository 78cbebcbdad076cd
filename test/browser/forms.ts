import { button, card, complaintAt, field, fill, link, sees } from './desk';

/** Every operator and operation, and the values that a form could spoil. */
export function intricateRules(id) {
  const tests = [
    'contains',
    'not_contains',
    'equals',
    'not_equals',
    'starts_with',
    'ends_with',
    'regex',
  ];
  return {
    rules: [
      { type: 'distribute_all', destination_ids: [id] },
      {
        type: 'filtered_distribute',
        filters: [
          { field: 'city', operator: 'equals', value: 'Bern', destination_ids: [id] },
          {
            all: [
              { field: 'rating', operator: 'gte', value: 4 },
              { field: 'date_created', operator: 'lte', value: '2030-01' },
              { field: 'xmp:photoshop:Source', operator: 'exists', value: null },
              { field: 'event', operator: 'not_exists', ignore_case: false },
              { field: 'headline', operator: 'max_length', value: 64 },
              { any: [{ all: [{ field: 'urgency', operator: 'in', value: [1, 'a, b', '007'] }] }] },
              { any: tests.map((operator) => ({ field: 'caption', operator, value: ' a\nb ' })) },
            ],
            destination_ids: [],
          },
        ],
      },
    ],
    destination_transforms: {
      [id]: [
        { field: 'keywords', operation: 'set', value: ['one'] },
        { field: 'keywords', operation: 'add', value: '{persons_shown}' },
        { field: 'keywords', operation: 'remove', value: ['a', 'b'] },
        { field: 'keywords', operation: 'remove_pattern', pattern: '^x' },
        { field: 'caption', operation: 'prefix', value: '{city}: ' },
        { field: 'caption', operation: 'suffix', value: '\r\nEnd' },
        { field: 'caption', operation: 'replace', find: 'a', replacement: '' },
        { field: 'caption', operation: 'regex_replace', pattern: '(\\w)', replacement: '\\1' },
        { field: 'iim:2:40', operation: 'clear' },
        { operation: 'strip', tags: ['gps', 'iim:2:200-255'], except: ['exif:Model'] },
      ],
    },
  };
}

export function formTests({ server, agencies, open }) {
  it('puts an error beside its field, and keeps all that was typed', async () => {
    const { id } = await agencies.bundleWith(server.admin, 0);
    const page = await open(`/bundles/${id}/destinations/new`);
    const typed = {
      Name: 'Wire',
      Server: 'https://127.0.0.1/in',
      Port: '99999',
      'User name': 'me',
      Password: 'secret',
    };
    await fill(page, typed);
    await button(page, 'Add destination').click();
    expect(await complaintAt(field(page, 'Server'))).toContain('host name or address alone');
    expect(await complaintAt(field(page, 'Port'))).toContain('65535');
    await field(page, 'Server').and(page.locator(':focus')).waitFor();

    await link(page, 'Board').click();
    await page.goBack();
    for (const [label, value] of Object.entries(typed))
      expect(await field(page, label).inputValue()).toBe(value);
  });

  it('saves the settings for old servers', async () => {
    const {
      id,
      agencies: [agency],
    } = await agencies.bundleWith(server.admin, 1, { destination_type: 'sftp' });
    const page = await open(`/bundles/${id}/destinations/${agency.id}`);
    await page.getByText('Old servers', { exact: true }).click();
    await field(page, 'Character set of folders and names').selectOption('cp1252');
    await field(page, 'Allow old SSH algorithms (SHA-1, CBC)').check();
    await page.getByRole('button', { name: 'Save and test' }).click();
    await page.getByText('Saved', { exact: true }).waitFor();
    expect(await server.admin.get(`/api/destinations/${agency.id}`)).toMatchObject({
      charset: 'cp1252',
      old_algorithms: true,
    });
  });

  it('changes one value of intricate rules and nothing else', async () => {
    const {
      id,
      agencies: [agency],
    } = await agencies.bundleWith(server.admin, 1);
    const rules = intricateRules(agency.id);
    await server.admin.put(`/api/bundles/${id}`, { rules });
    const page = await open(`/bundles/${id}/rules`);
    await field(page, 'Value').first().fill('Basel');
    await field(page, 'Value 2').first().fill('');
    await field(page, 'Pattern').last().fill('(oops');
    await button(page, 'Save rules').click();
    expect(await complaintAt(field(page, 'Pattern').last())).toContain('not a valid pattern');
    await sees(card(page, 'What goes where'), 'use “is filled in” or “is empty”');

    await field(page, 'Value 2').first().fill('a, b');
    await field(page, 'Pattern').last().fill('(\\w)');
    await button(page, 'JSON').click();
    await button(page, 'Form').click();
    await button(page, 'Save rules').click();
    await sees(page, /^Saved$/);
    rules.rules[1].filters[0].value = 'Basel';
    expect((await server.admin.get(`/api/bundles/${id}`)).rules).toEqual(rules);
  });

  it('keeps faulty JSON as it was typed, and says where the fault is', async () => {
    const { id } = await agencies.bundleWith(server.admin, 0);
    const page = await open(`/bundles/${id}/rules`);
    await button(page, 'JSON').click();
    const json = field(page, 'Rules as JSON');
    await json.fill('{\n"rules": [}');
    await button(page, 'Save rules').click();
    expect(await complaintAt(json)).toContain('Line 2');

    const typed = (name) => `{"rules": [{"type": "filtered_distribute", "filters": [
      {"field": "${name}", "operator": "exists", "destination_ids": []}, // later
    ]}]}`;
    await json.fill(typed('person_shown'));
    await button(page, 'Form').click();
    await sees(page, /rules\[0\]\.filters\[0\]\.field: .*Did you mean "persons_shown"/);
    expect(await json.inputValue()).toBe(typed('person_shown'));
    await json.fill(typed('city'));
    await button(page, 'Form').click();
    expect(await field(page, 'Field').inputValue()).toBe('city');
  });
}
