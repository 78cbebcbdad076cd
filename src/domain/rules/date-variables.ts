const MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );
const AP_MONTHS = 'Jan. Feb. March April May June July Aug. Sept. Oct. Nov. Dec.'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** As the date writes them, so in the picture's own time zone. A date may lack its day or month. */
interface Day {
  year: string;
  month?: string;
  day?: string;
}
type Part = (date: Day) => string | undefined;

const named =
  (names: string[]): Part =>
  ({ month }) =>
    names[Number(month) - 1];
const short =
  (part: Part): Part =>
  (date) =>
    part(date)?.slice(0, 3);
const weekday: Part = ({ year, month, day }) =>
  day && WEEKDAYS[new Date(`${year}-${month ?? ''}-${day}T00:00:00Z`).getUTCDay()];

const PARTS: [names: string[], Part][] = [
  [['day'], ({ day }) => day?.replace(/^0/, '')],
  [['day0'], ({ day }) => day],
  [['dow'], weekday],
  [['dow3'], short(weekday)],
  [['month', 'mn'], ({ month }) => month?.replace(/^0/, '')],
  [['month0', 'mn0'], ({ month }) => month],
  [['monthname', 'mnn'], named(MONTHS)],
  [['monthname3', 'mnn3'], short(named(MONTHS))],
  [['monthnameap', 'mnap'], named(AP_MONTHS)],
  [['year4', 'yr4'], ({ year }) => year],
  [['year2', 'yr2'], ({ year }) => year.slice(2)],
];

/** By Photo Mechanic's names. Each gives its part of an ISO date, or nothing. */
export const DATE_VARIABLES: ReadonlyMap<string, (date: string) => string> = new Map(
  PARTS.flatMap(([names, part]) => {
    const of = (date: string) => {
      const [, year, month, day] = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?(?:T|$)/.exec(date) ?? [];
      return (year && part({ year, month, day })) ?? '';
    };
    return names.flatMap((name) => [[name, of] as const, [`iptc${name}`, of] as const]);
  }),
);
