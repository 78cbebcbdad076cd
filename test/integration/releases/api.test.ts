import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, findBreakingChanges } from 'graphql';
import { parse } from 'yaml';
import { RELEASES } from '../../support/releases';
import { scratchFolders } from '../../support/scratch';

// Other tests hold the committed descriptions to the code.
const openApi = readFileSync('openapi.yaml', 'utf8');
const graphql = readFileSync('graphql/schema.graphql', 'utf8');
const newFolder = scratchFolders();

/** oasdiff takes a choice in a `oneOf` for another one if its description has changed. */
const withoutWording = (key, value) =>
  key === 'description' && typeof value === 'string' ? '' : value;

/** A program meets these values only in a bundle where somebody has set them up. */
function withoutWhatIsAskedFor({ Destination, Distribution, Job, RulesDocument, Transform }) {
  const drop = (schema, value) => (schema.enum = schema.enum.filter((each) => each !== value));
  drop(Job.properties.status, 'review');
  drop(Distribution.properties.status, 'scheduled');
  for (const type of ['gallery', 'mail', 'rclone'])
    drop(Destination.properties.destination_type, type);
  // Only those types have no port and no user name.
  Destination.properties.port.minimum = 1;
  Destination.properties.username.minLength = 1;
  drop(RulesDocument.properties.version, 2);
  Transform.oneOf = Transform.oneOf.filter(
    ({ properties }) => !['fill', 'expand_codes'].includes(properties.operation.enum[0]),
  );
  for (const { properties } of Transform.oneOf) delete properties.when;
}

describe.each(RELEASES)('a program written against $label', ({ textOf }) => {
  function restBreaks(change = (document) => document) {
    const document = parse(openApi);
    withoutWhatIsAskedFor(document.components.schemas);
    change(document);
    const paths = [parse(textOf('openapi.yaml')), document].map((each) => {
      const path = join(newFolder(), 'openapi.json');
      writeFileSync(path, JSON.stringify(each, withoutWording));
      return path;
    });
    const args = ['breaking', ...paths, '--format', 'json'];
    const { stdout } = spawnSync('node_modules/.bin/oasdiff', args, { encoding: 'utf8' });
    return JSON.parse(stdout).map(({ operation, path, text }) => `${operation} ${path}: ${text}`);
  }
  const graphqlBreaks = (text) =>
    findBreakingChanges(buildSchema(textOf('schema.graphql')), buildSchema(text));

  test('keeps working over REST', () => {
    expect(restBreaks()).toEqual([]);
  });

  test('keeps working over GraphQL', () => {
    expect(graphqlBreaks(graphql)).toEqual([]);
  });

  test('would be seen to lose a route, a key or a field, or to need a new key', () => {
    const breaks = restBreaks(({ paths, components: { schemas } }) => {
      delete paths['/api/jobs/{id}/cancel'];
      delete schemas.User.properties.is_admin;
      schemas.NewBundle.required.push('description');
    }).join('\n');
    expect(breaks).toMatch(/cancel: api path removed/);
    expect(breaks).toMatch(/removed the required property `is_admin`/);
    expect(breaks).toMatch(/`description` became required/);
    expect(graphqlBreaks(graphql.replace(/^ {2}sha256: .*\n/m, ''))).toMatchObject([
      { type: 'FIELD_REMOVED' },
    ]);
  });
});
