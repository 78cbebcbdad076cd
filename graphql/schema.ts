import 'reflect-metadata';
import { lexicographicSortSchema, printSchema, type GraphQLSchema } from 'graphql';
import { buildSchemaSync } from 'type-graphql';
import { AlertResolver } from './resolvers/alerts';
import { BundleContentsResolver, BundleResolver } from './resolvers/bundles';
import { CaptionResolver } from './resolvers/captions';
import { DeliveryResolver } from './resolvers/deliveries';
import { DestinationResolver } from './resolvers/destinations';
import { DistributionResolver, JobResolver } from './resolvers/jobs';
import { MetadataResolver } from './resolvers/metadata';
import { PictureResolver } from './resolvers/pictures';
import { RecipientResolver } from './resolvers/recipients';
import { SummaryResolver } from './resolvers/summary';
import { UploadResolver } from './resolvers/uploads';
import { UserResolver } from './resolvers/users';

export function createSchema(): GraphQLSchema {
  return buildSchemaSync({
    resolvers: [
      UserResolver,
      BundleResolver,
      BundleContentsResolver,
      DestinationResolver,
      RecipientResolver,
      DeliveryResolver,
      AlertResolver,
      JobResolver,
      DistributionResolver,
      PictureResolver,
      CaptionResolver,
      SummaryResolver,
      MetadataResolver,
      UploadResolver,
    ],
    // TypeGraphQL insists on one, though subscriptions are fed from the event log.
    pubSub: { publish: refuseTopics, subscribe: refuseTopics },
  });
}

/** The content of schema.graphql. */
export function schemaText(): string {
  return `# Written by \`npm run schemas\`.\n\n${printSchema(lexicographicSortSchema(createSchema()))}\n`;
}

function refuseTopics(): never {
  throw new Error('There are no topics: give the subscription its own `subscribe`');
}
