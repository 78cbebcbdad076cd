import type { Preview } from '../api/types';

/** By heading: what each is called, and the text that it inserts. */
export const VARIABLES: Record<string, [name: string, text: string][]> = {
  'The day it was taken': [
    ['Date', '{day} {monthname} {year4}'],
    ['Date, American', '{monthname} {day}, {year4}'],
    ['Date, AP style', '{dow}, {monthnameap} {day}, {year4}'],
    ['Date in a dateline', '{monthname:UC} {day0}'],
    ['Date in figures', '{year4}-{month0}-{day0}'],
    ['Weekday', '{dow}'],
    ['Day', '{day}'],
    ['Month', '{monthname}'],
    ['Year', '{year4}'],
  ],
  'Who and where': [
    ['Photographer', '{byline}'],
    ['Credit', '{credit}'],
    ['People shown', '{persons_shown}'],
    ['Event', '{event}'],
    ['Sublocation', '{sublocation}'],
    ['City', '{city}'],
    ['City in capitals', '{city:UC}'],
    ['Country', '{country}'],
    ['Country in capitals', '{country:UC}'],
  ],
  'The file': [
    ['File name', '{filename}'],
    ['File name without .jpg', '{filenamebase}'],
    ['Uploaded by', '{uploader}'],
    ['Camera', '{camera_model}'],
    ['Camera’s serial number', '{camera_serial}'],
  ],
};

/** Stands in until the preview has a picture. */
export const EXAMPLE: Preview['metadata'] = {
  date_created: '2026-02-07T15:30:00',
  byline: 'Ann Lee',
  credit: 'Lee Sport',
  persons_shown: ['Zoë Müller'],
  event: 'Cup final',
  sublocation: 'Wankdorf',
  city: 'Bern',
  country: 'Switzerland',
  filename: 'DSC_0042.JPG',
  uploader: 'ann',
  camera_model: 'NIKON Z 9',
  camera_serial: '3012345',
};
