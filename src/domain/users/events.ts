export interface UserSettings {
  username: string;
  ftpUsername: string;
  isAdmin: boolean;
  defaultBundleId: number | null;
  passwordHash: string;
  ftpPasswordHash: string;
}

export type UserEvent = { at: string; userId: number } & (
  | { type: 'UserCreated'; settings: UserSettings }
  | { type: 'UserUpdated'; changes: Partial<UserSettings> }
  | { type: 'UserDeleted'; /** The first release did not record it. */ deletedBy?: number }
);
