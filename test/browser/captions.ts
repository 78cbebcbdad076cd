import { waitFor } from '../support/wait';
import {
  ABOVE_KEYBOARD,
  captionOf,
  countTaps,
  edits,
  forecasts,
  isWithinReach,
  LAPTOP,
  matchDay,
  peopleOn,
  TOUCH,
} from './caption-match';
import {
  button,
  card,
  destinationOf,
  field,
  link,
  lists,
  openSummary,
  sees,
  seriousFindings,
} from './desk';

/** What is typed, where a line break is Enter; the caption that it makes; and who is shown. */
const FRAMES = [
  ['=h10= passes =a4=', 'Zoë Müller passes Łucja Wójcik', ['Zoë Müller', 'Łucja Wójcik']],
  ['=a4= of =a4#2= clears', 'Łucja Wójcik of Athletic clears', ['Łucja Wójcik']],
  ['=h9\n shoots', 'Ida Holm shoots', ['Ida Holm']],
  ['wojc\n saves', 'Łucja Wójcik saves', ['Łucja Wójcik']],
  ['=a7=\n heads', 'Mia Berg heads', ['Mia Berg']],
  ['Goal by zoe m\n', 'Goal by Zoë Müller', ['Zoë Müller']],
  ['=h9= and =h10= cheer', 'Ida Holm and Zoë Müller cheer', ['Ida Holm', 'Zoë Müller']],
  ['Fans before the match', 'Fans before the match', undefined],
  ['=a4= lifts the cup', 'Łucja Wójcik lifts the cup', ['Łucja Wójcik']],
];

/** A second of silence. */
function voiceMemo() {
  const head =
    '52494646641f000057415645666d74201000000001000100401f0000401f00000100080064617461401f0000';
  return Buffer.concat([Buffer.from(head, 'hex'), Buffer.alloc(8000, 128)]);
}

export function captionTests(stage) {
  const { server, studio, open } = stage;

  it('takes ten bare pictures through review by keyboard, and corrects one on a phone', async () => {
    const match = await matchDay(stage, 10);
    const { id, names, northwire, pressline, clubsite } = match;
    const page = await open(`/?bundle=${id}`, LAPTOP);
    const clicks = await countTaps(page);
    const { keyboard } = page;
    await sees(card(page, 'Summary'), '10 in review');
    expect([northwire, pressline, clubsite].flatMap((each) => each.files())).toEqual([]);
    await link(page, 'Start captioning').press('Enter');

    await edits(page, names[0]);
    await forecasts(page, 'Northwire needs a caption');
    for (const [index, [typed]] of FRAMES.entries()) {
      await edits(page, names[index]);
      await keyboard.type(typed);
      if (index === 0) {
        await forecasts(page, 'Goes to Northwire, Pressline and Clubsite');
        for (const text of ['', 'Cup final', 'football, cup', '4']) {
          await keyboard.press('Tab');
          await keyboard.type(text);
        }
      }
      await keyboard.press('Control+Enter');
    }
    await edits(page, names[9]);
    await keyboard.press('Alt+c');
    await keyboard.press('Control+Enter');
    await sees(page, 'Nothing more to review');
    expect(await clicks()).toBe(0);

    const jobs = await match.reaches(names.map(() => 'completed'));
    expect(Object.keys(jobs[1].edits).sort()).toEqual(['caption', 'persons_shown']);
    expect(northwire.files()).toEqual(names);
    expect(pressline.files()).toEqual(names);
    expect(clubsite.files()).toEqual([0, 2, 5, 6].map((index) => names[index]));
    const received = async (agency, name) => {
      const tags = await studio.tagsOf(agency.read(name));
      return {
        captions: [tags['IPTC:Caption-Abstract'], tags['XMP-dc:Description']],
        credits: [tags['IPTC:Credit'], tags['XMP-photoshop:Credit']],
        people: tags['XMP-iptcExt:PersonInImage'],
      };
    };
    for (const agency of [northwire, pressline, clubsite])
      for (const name of agency.files()) {
        const [, caption, people] = FRAMES[names.indexOf(name)] ?? FRAMES.at(-1);
        const credit = agency === pressline ? undefined : 'Demo Photo';
        expect([name, await received(agency, name)]).toEqual([
          name,
          { captions: [caption, caption], credits: [credit, credit], people },
        ]);
      }
    expect(await studio.tagsOf(northwire.read(names[0]))).toMatchObject({
      'IPTC:Headline': 'Cup final',
      'XMP-photoshop:Headline': 'Cup final',
      'IPTC:Keywords': ['football', 'cup'],
      'XMP-dc:Subject': ['football', 'cup'],
      'IPTC:Country-PrimaryLocationCode': 'NLD',
      'XMP-xmp:Rating': 4,
    });

    const phone = await open(`/?bundle=${id}`, TOUCH);
    const taps = await countTaps(phone);
    await link(phone, names[5]).tap();
    await link(phone, 'Edit caption').tap();
    await edits(phone, names[5]);
    await phone.setViewportSize(ABOVE_KEYBOARD);
    for (let left = 'Zoë Müller'.length; left > 0; left--) await phone.keyboard.press('Backspace');
    await phone.keyboard.type('Ida Holm');
    await button(phone, 'Send correction').tap();
    for (const name of ['Northwire', 'Pressline', 'Clubsite'])
      await sees(destinationOf(phone, name), 'Has version 3');
    expect(await taps()).toBe(3);
    expect(await card(phone, 'Deliveries').getByText('Goal by').count()).toBe(0);
    await sees(card(phone, 'Versions'), 'edited by admin');
    await sees(card(phone, 'Timeline'), 'Edited by admin: caption and people shown');
    const [corrected] = (await server.admin.get(`/api/jobs?bundle_id=${id}`))[0].distributions;
    expect(await received(northwire, corrected.remote_path.split('/').at(-1))).toMatchObject({
      captions: ['Goal by Ida Holm', 'Goal by Ida Holm'],
      people: ['Ida Holm'],
    });
  });

  it('captions and sends in three taps and two codes, above a phone’s keyboard', async () => {
    const match = await matchDay(stage, 1);
    const page = await open(`/?bundle=${match.id}`, TOUCH);
    const taps = await countTaps(page);
    await link(page, match.names[0]).tap();
    await edits(page, match.names[0]);
    await page.setViewportSize(ABOVE_KEYBOARD);
    await page.keyboard.type('=h9= beats =a7=');
    const options = page.getByRole('option');
    expect(await options.locator('strong').allTextContents()).toEqual(['Mia Berg', 'Noor Haddad']);
    for (const each of [captionOf(page), options.first(), button(page, 'Send')])
      await waitFor(() => isWithinReach(each));
    expect(await seriousFindings(page)).toEqual([]);
    await options.last().tap();
    await page.keyboard.type('.');
    await button(page, 'Send').tap();

    const [{ metadata }] = await match.reaches(['completed']);
    expect(metadata).toMatchObject({
      caption: 'Ida Holm beats Noor Haddad.',
      persons_shown: ['Ida Holm', 'Noor Haddad'],
    });
    expect(await taps()).toBe(3);
  });

  it('zooms, plays the memo, steps, and discards with an undo', async () => {
    const match = await matchDay(stage, 2);
    const { id, folder, names, jobs } = match;
    await server.upload(`${folder}/DSC_101.WAV`, voiceMemo());
    const page = await open(`/?bundle=${id}`, { ...LAPTOP, colorScheme: 'dark' });
    await link(page, '2 in review').click();
    await lists(page, names.toReversed());
    await link(page, names[0]).click();
    await edits(page, names[0]);
    const { keyboard, mouse } = page;

    const memo = field(page, 'Voice memo');
    await waitFor(() => memo.evaluate((audio) => audio.duration === 1));
    await keyboard.press('Alt+m');
    await waitFor(() => memo.evaluate((audio) => audio.played.length > 0));
    const picture = page.getByRole('img', { name: names[0] });
    const fitted = await picture.boundingBox();
    const isScaled = (test) =>
      waitFor(async () => test((await picture.boundingBox()).width / fitted.width));
    const original = page.waitForResponse(`**/${jobs[0].id}/original`);
    await keyboard.press('Alt+z');
    await isScaled((scale) => Math.round(scale) === 3);
    expect((await original).status()).toBe(200);
    await keyboard.press('Alt+z');
    await keyboard.type('=h9= ');
    await mouse.move(300, 300);
    await mouse.wheel(0, -400);
    await isScaled((scale) => scale > 2);
    await button(page, 'More fields').click();
    expect(await seriousFindings(page)).toEqual([]);

    await keyboard.press('Alt+n');
    await edits(page, names[1]);
    await keyboard.press('Alt+p');
    await edits(page, names[0]);
    await keyboard.press('Alt+x');
    await edits(page, names[1]);
    await match.reaches(['cancelled', 'review']);
    await keyboard.press('Alt+u');
    await edits(page, names[0]);
    await match.reaches(['review', 'review']);
    expect(await captionOf(page).inputValue()).toBe('Ida Holm ');
    expect(await peopleOn(page)).toEqual(['Ida Holm']);
    await button(page, 'Send').dblclick();
    await match.reaches(['completed', 'review']);
    await edits(page, names[1]);
  });

  it('opens a held picture at the field that it lacks, and zooms with two fingers', async () => {
    const match = await matchDay(stage, 3, { review: null, arrival: { caption: 'The final' } });
    const page = await open(`/pictures/${match.jobs[0].id}?bundle=${match.id}`, TOUCH);
    await link(destinationOf(page, 'Northwire'), 'Add what is missing').tap();
    await forecasts(page, 'Northwire needs a country code');
    expect(await isWithinReach(field(page, 'Country code'))).toBe(true);
    await page.keyboard.type('NLD');
    await forecasts(page, 'Goes to Northwire and Pressline');
    const touch = await page.context().newCDPSession(page);
    for (const [type, ...places] of [
      ['touchStart', 170, 220],
      ['touchMove', 120, 270],
      ['touchEnd'],
    ])
      await touch.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: places.map((x, id) => ({ x, y: 150, id })),
      });
    const picture = page.getByRole('img', { name: match.names[0] });
    await waitFor(async () => Math.round((await picture.boundingBox()).width / 390) === 3);
    await button(page, 'Send correction').tap();
    await sees(destinationOf(page, 'Northwire'), 'Has version 2');
    const tags = await studio.tagsOf(match.northwire.read(match.names[0]));
    expect(tags['XMP-iptcCore:CountryCode']).toBe('NLD');

    // From the summary, the editor goes through all that are held.
    await page.locator('.back').tap();
    await sees(page, '2 held back from Northwire');
    await link(await openSummary(page), 'Add what is missing').tap();
    for (const name of match.names.slice(1)) {
      await edits(page, name);
      await button(page, 'Copy previous').tap();
      await button(page, 'Send correction').tap();
    }
    await sees(page, 'Nothing more to caption here');
    await match.reaches(['completed', 'completed', 'completed']);
  });

  it('lets a member caption their own picture, which stays in review', async () => {
    const member = await server.addUser('sideline');
    const bundle = { member_ids: [member.id] };
    const match = await matchDay(stage, 1, { bundle, camera: member.ftp });
    const account = { username: 'sideline', password: 'sideline-secret' };
    const page = await open(`/?bundle=${match.id}`, { account });
    await link(page, 'Start captioning').click();
    await edits(page, match.names[0]);
    await page.keyboard.type('=h9= scores');
    await button(page, 'Save for review').click();
    await sees(page.locator('.last-order'), 'In review');
    const [job] = await match.reaches(['review']);
    expect(job).toMatchObject({ edited_by: 'sideline', edits: { caption: 'Ida Holm scores' } });
  });
}
