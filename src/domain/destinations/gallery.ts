/** What a gallery's page is told. Each link is relative to the gallery's own. */
export interface GalleryContents {
  title: string;
  expires_at: string | null;
  /** Newest first. */
  pictures: {
    name: string;
    caption: string | null;
    width: number;
    height: number;
    size: number;
    /** Of its first arrival, and of its last. */
    delivered_at: string;
    changed_at: string;
    /** The download, and previews with long edges of at most 2,000 and 900 pixels. */
    links: { full: string; large: string; small: string };
  }[];
}

export const GALLERY_EXPIRED = 'the gallery has expired. Give it a later end, or none, and retry';
