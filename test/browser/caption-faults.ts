import { captionOf, edits, LAPTOP, matchDay, peopleOn } from './caption-match';
import { button, complaintAt, field, isLive, link, sees, seriousFindings } from './desk';

export function captionFaultTests(stage) {
  const { server, open } = stage;
  const EDITS = '**/api/jobs/*/edit';

  async function begin(pictures, options?) {
    const match = await matchDay(stage, pictures, options);
    const page = await open(`/captions?bundle=${match.id}`, LAPTOP);
    await edits(page, match.names[0]);
    return { match, page, keyboard: page.keyboard };
  }

  it('shows a bad code, or a value that does not fit, beside its field', async () => {
    const { match, page, keyboard } = await begin(1);
    await keyboard.type('=zz9= scores');
    expect(await complaintAt(captionOf(page))).toContain('=zz9= is not a code of this bundle');
    expect(await complaintAt(captionOf(page))).not.toContain('Needed by');
    await keyboard.press('Control+Enter');

    await captionOf(page).fill('=h9 scores');
    await sees(page, '=h9 would be sent as it is');
    await captionOf(page).fill('=a7= scores');
    await sees(page, '=a7= is given more than once');
    expect(await seriousFindings(page)).toEqual([]);
    await button(page, 'Noor Haddad').click();
    expect(await captionOf(page).inputValue()).toBe('Noor Haddad scores');
    expect(await peopleOn(page)).toEqual(['Noor Haddad']);

    await button(page, 'More fields').click();
    await field(page, 'Urgency').fill('high');
    expect(await complaintAt(field(page, 'Urgency'))).toBe('Urgency must be one digit, not "high"');
    await field(page, 'Country code').fill('Holland');
    await sees(page.locator('.field', { has: field(page, 'Country code') }), 'Too long by 4');
    expect(await match.jobCount()).toBe(1);
  });

  it('moves on at once, and names a send that is then refused, also after a reload', async () => {
    const { match, page, keyboard } = await begin(2);
    const [first, second] = match.names;
    // As for a typist who is quicker than the preview.
    await page.route('**/preview', (route) => route.abort());
    let letThrough;
    const gate = new Promise((resolve) => (letThrough = resolve));
    await page.route(EDITS, (route) => gate.then(() => route.continue()));
    await keyboard.type('=zz9= scores');
    await keyboard.press('Control+Enter');
    await edits(page, second);
    await keyboard.type('Half typed');
    letThrough();
    await sees(page.getByRole('alert'), `${first} was not sent`);

    await page.reload();
    await edits(page, second);
    expect(await captionOf(page).inputValue()).toBe('Half typed');
    await page.locator('.back').click();
    await link(page, `${first} was not sent`).click();
    await edits(page, first);
    expect(await captionOf(page).inputValue()).toBe('=zz9= scores');
    expect(await complaintAt(captionOf(page))).toContain('=zz9= is not a code');
    await captionOf(page).fill('=h9= scores');
    await keyboard.press('Control+Enter');
    await match.reaches(['completed', 'review']);
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  it('sends what was captioned without a connection, and never twice', async () => {
    const { match, page, keyboard } = await begin(2);
    // The first edit reaches the server, and only its answer is lost.
    let requests = 0;
    await page.route(EDITS, async (route) => {
      if (requests++ === 0) await route.fetch();
      await route.abort();
    });
    await keyboard.type('=h9= scores in {country_code}');
    await keyboard.press('Control+Enter');
    await sees(page, 'Waiting for the connection: 1 picture');
    await keyboard.type('=a4= saves');
    await keyboard.press('Control+Enter');
    await sees(page, 'Waiting for the connection: 2 pictures');
    await match.reaches(['completed', 'review']);

    page.on('dialog', (dialog) => dialog.accept());
    await page.reload();
    await isLive(page);
    await sees(page, 'Waiting for the connection: 2 pictures');
    await page.unroute(EDITS);
    const jobs = await match.reaches(['completed', 'completed']);
    await page.getByText('Waiting for the connection').waitFor({ state: 'hidden' });
    expect(jobs.map(({ metadata }) => metadata.caption)).toEqual([
      'Ida Holm scores in NLD',
      'Łucja Wójcik saves',
    ]);
    expect(await page.getByRole('alert').count()).toBe(0);
    expect(await match.jobCount()).toBe(4);
  });

  it('shows what a second editor changed, and lets this one decide', async () => {
    const other = await server.addUser('nightdesk');
    const { match, page, keyboard } = await begin(2, { bundle: { editor_ids: [other.id] } });
    const theirs = { fields: { caption: 'Their words', headline: 'Their headline' } };
    await page.route(
      EDITS,
      async (route) => {
        await other.api.post(`/api/jobs/${match.jobs[0].id}/edit`, theirs);
        await route.continue();
      },
      { times: 1 },
    );
    await keyboard.type('My words');
    await keyboard.press('Control+Enter');
    await link(page, `${match.names[0]} was not sent`).click();
    const conflict = page.getByRole('alert').filter({ hasText: 'nightdesk changed this picture' });
    await sees(conflict, 'Their words');
    expect(await captionOf(page).inputValue()).toBe('My words');
    expect(await seriousFindings(page)).toEqual([]);
    await button(page, 'Keep mine').click();
    await button(page, 'Send').click();
    const [{ metadata }] = await match.reaches(['completed', 'review']);
    expect(metadata).toMatchObject({ caption: 'My words', headline: 'Their headline' });

    // This time it is heard of before sending.
    await edits(page, match.names[1]);
    await keyboard.type('More of mine');
    await other.api.post(`/api/jobs/${match.jobs[1].id}/edit`, theirs);
    await sees(conflict, 'Their words');
    expect(await captionOf(page).inputValue()).toBe('More of mine');
    await button(page, 'Take theirs').click();
    expect(await captionOf(page).inputValue()).toBe('Their words');
  });

  it('says so when the picture was discarded a moment before it was sent', async () => {
    const { match, page, keyboard } = await begin(1);
    await page.route(
      EDITS,
      async (route) => {
        await server.admin.post(`/api/jobs/${match.jobs[0].id}/cancel`, {});
        await route.continue();
      },
      { times: 1 },
    );
    await keyboard.type('=h9= scores');
    await keyboard.press('Control+Enter');
    await sees(page.getByRole('alert'), 'Somebody has discarded it');
    await link(page, `${match.names[0]} was not sent`).click();
    await button(page, 'Bring it back').click();
    await match.reaches(['review']);
    await button(page, 'Send').click();
    const [{ metadata }] = await match.reaches(['completed']);
    expect(metadata.caption).toBe('Ida Holm scores');
  });

  it('gives back what was typed before a copy', async () => {
    const { match, page, keyboard } = await begin(2);
    await keyboard.type('Fans in the stand');
    await keyboard.press('Control+Enter');
    await edits(page, match.names[1]);
    await keyboard.type('=h9= falls');
    await keyboard.press('Alt+c');
    await button(page, 'Undo copy').waitFor();
    expect(await captionOf(page).inputValue()).toBe('Fans in the stand');
    expect(await peopleOn(page)).toEqual([]);
    await keyboard.press('Alt+c');
    await button(page, 'Copy previous').waitFor();
    expect(await captionOf(page).inputValue()).toBe('Ida Holm falls');
    expect(await peopleOn(page)).toEqual(['Ida Holm']);
  });

  it('neither sends nor discards the next picture for a key that is pressed twice', async () => {
    const { match, page, keyboard } = await begin(2);
    const now = Date.now();
    await page.clock.setFixedTime(now);
    await keyboard.type('=h9= scores');
    await keyboard.press('Control+Enter');
    await edits(page, match.names[1]);
    await keyboard.press('Control+Enter');
    await keyboard.press('Alt+x');
    await match.reaches(['completed', 'review']);
    await page.clock.setFixedTime(now + 1000);
    await keyboard.press('Alt+x');
    await match.reaches(['completed', 'cancelled']);
  });

  it('says that the picture on screen has been sent by somebody else', async () => {
    const { match, page } = await begin(1);
    const theirs = { fields: { caption: 'Their words' }, release: true };
    await server.admin.post(`/api/jobs/${match.jobs[0].id}/edit`, theirs);
    await sees(page, 'It has been released meanwhile, as edited by admin');
  });

  it('goes on by keyboard after a conflict, and can discard in one', async () => {
    const { match, page, keyboard } = await begin(1);
    async function overtake(caption) {
      const [{ id }] = await match.reaches(['review']);
      const fields = { caption, persons_shown: ['Ida Holm'] };
      await server.admin.post(`/api/jobs/${id}/edit`, { fields });
      await sees(page.getByRole('alert'), 'changed this picture');
    }
    await keyboard.type('Fans');
    await overtake('Ida Holm scores');
    await keyboard.press('Control+Enter');
    await keyboard.press('Enter');
    await keyboard.type(' cheer');
    expect(await captionOf(page).inputValue()).toBe('Fans cheer');
    expect(await peopleOn(page)).toEqual([]);

    await overtake('Ida Holm scores again');
    await keyboard.press('Alt+x');
    await match.reaches(['cancelled']);
  });
}
