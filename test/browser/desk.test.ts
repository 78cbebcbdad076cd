import { agencyPool } from '../support/agencies';
import { sharedServer } from '../support/imagebundle';
import { pictureStudio } from '../support/pictures';
import { accessTests } from './access';
import { alertTests } from './alerts';
import { agencyPageTests } from './agency-page';
import { boardTests } from './board';
import { browsingTests } from './browsing';
import { captionFaultTests } from './caption-faults';
import { captionSelectionTests } from './caption-selection';
import { captionTests } from './captions';
import { captionSetUpTests } from './caption-set-up';
import { deskBrowser } from './desk';
import { embargoTests } from './embargoes';
import { everyPageTests } from './every-page';
import { firstDeliveryTest } from './first-delivery';
import { formTests } from './forms';
import { galleryPageTests } from './gallery-page';
import { invoiceTests } from './invoice';
import { nextWeekTests } from './next-week';
import { outletTests } from './outlets';
import { pictureTests } from './picture';
import { recipientTests } from './recipients';
import { setUpTests } from './set-up';
import { summaryTests } from './summary';
import { userTests } from './users';

// One server and one browser serve all of the suites, as starting them costs more than most tests.
const server = sharedServer();
const studio = pictureStudio();
const stage = {
  server,
  studio,
  agencies: agencyPool(),
  open: deskBrowser(server),
  pictureOf: (person, caption = `${person} wins`) =>
    studio.picture({
      tags: { 'XMP-iptcExt:PersonInImage': [person], 'XMP-dc:Description': caption },
    }),
};

describe('an empty server', () => firstDeliveryTest(stage));
describe('the board', () => boardTests(stage));
describe('the summary', () => summaryTests(stage));
describe('browsing and selecting', () => browsingTests(stage));
describe('a picture', () => pictureTests(stage));
describe('captioning', () => captionTests(stage));
describe('captioning when things go wrong', () => captionFaultTests(stage));
describe('captioning a selection', () => captionSelectionTests(stage));
describe('forms', () => formTests(stage));
describe('setting up', () => setUpTests(stage));
describe('an agency’s page', () => agencyPageTests(stage));
describe('setting up captions', () => captionSetUpTests(stage));
describe('sessions and users', () => accessTests(stage));
describe('accounts', () => userTests(stage));
describe('recipients', () => recipientTests(stage));
describe('copying and archiving', () => nextWeekTests(stage));
describe('the list of deliveries', () => invoiceTests(stage));
describe('alerts', () => alertTests(stage));
describe('a gallery’s page', () => galleryPageTests(stage));
describe('galleries, mail and cloud storage', () => outletTests(stage));
describe('sizes and embargoes', () => embargoTests(stage));
describe('every page', () => everyPageTests(stage));
