const ISO_DATE =
  /^(\d{4})(?:-(0[1-9]|1[0-2])(?:-(0[1-9]|[12]\d|3[01])(?:T([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?)?)?$/;

export function isIsoDate(text: string): boolean {
  return ISO_DATE.test(text);
}

const LOOSE_DATE =
  /^(\d{4})[-:/.]?(\d\d)[-:/.]?(\d\d)(?:[T ](\d\d):?(\d\d)(?::?(\d\d(?:\.\d+)?))? ?(?:(Z)|([+-]\d\d):?(\d\d)?)?|Z|[+-]\d\d:?\d\d|[ :]*)$/;

/** `20260214`, `2026:02:14 18:30:00` and the like as ISO 8601. What is no date stays as it is. */
export function toIsoDate(text: string): string {
  const [, year, month, day, hour, minute, second, utc, zoneHours, zoneMinutes = '00'] =
    LOOSE_DATE.exec(text) ?? [];
  const zone = utc ?? (zoneHours ? `${zoneHours}:${zoneMinutes}` : '');
  const time = hour ? `T${[hour, minute, second].filter(Boolean).join(':')}${zone}` : '';
  // An unknown month or day is written as 00.
  const iso = `${[year, month, day].join('-')}${time}`.replace(/(-00)+(T00:00:00)?$/, '');
  return isIsoDate(iso) ? iso : text;
}

/** A clock that was never set gives zeros or blanks. */
export function isBlankDate(text: string): boolean {
  return !/[1-9]/.test(text.slice(0, 10)) && /^[\d\s:T+.Z-]*$/.test(text);
}

/** IIM keeps the day and the time in two datasets. */
export function fromIimDate(date: string, time = ''): string {
  const day = toIsoDate(date);
  const withTime = toIsoDate(`${day}T${time}`);
  return time && isIsoDate(withTime) ? withTime : day;
}

export function toIimDate(iso: string): { date: string; time?: string } {
  const [, year = '', month = '00', day = '00', hour, minute = '', second = '00', zone = ''] =
    ISO_DATE.exec(iso) ?? [];
  const offset = zone === 'Z' ? '+0000' : zone.replace(':', '');
  return { date: year + month + day, time: hour && hour + minute + second + offset };
}

/** True when the IIM date says nothing that the XMP date does not. */
export function isCoarserDate(iim: string, xmp: string): boolean {
  const stored = toIimDate(xmp);
  const full = fromIimDate(stored.date, stored.time);
  return full.startsWith(iim) || (full.length === 19 && iim.startsWith(full));
}
