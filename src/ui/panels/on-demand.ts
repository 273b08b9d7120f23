// Panels that the first screen does not show, and whose code is loaded when one is first shown.
// They share rules with other panels, so their styles are there from the start.

import { lazy } from 'react';
import './files/files.css';
import './pool/pool.css';
import './setup/setup.css';
import './devices/devices.css';
import './recovery/recovery.css';
import './console/console.css';
import './sysfs/sysfs.css';

export const ConsolePanel = lazy(async () => ({
  default: (await import('./console/ConsolePanel.tsx')).ConsolePanel,
}));
export const DevicesPanel = lazy(async () => ({
  default: (await import('./devices/DevicesPanel.tsx')).DevicesPanel,
}));
export const CoherencePanel = lazy(async () => ({
  default: (await import('./files/CoherencePanel.tsx')).CoherencePanel,
}));
export const RecoveryPanel = lazy(async () => ({
  default: (await import('./recovery/RecoveryPanel.tsx')).RecoveryPanel,
}));
export const SetupPanel = lazy(async () => ({
  default: (await import('./setup/SetupPanel.tsx')).SetupPanel,
}));
export const SysfsPanel = lazy(async () => ({
  default: (await import('./sysfs/SysfsPanel.tsx')).SysfsPanel,
}));
export const FilesPanel = lazy(async () => ({
  default: (await import('./files/FilesPanel.tsx')).FilesPanel,
}));
export const BufferCachePanel = lazy(async () => ({
  default: (await import('./files/BufferCachePanel.tsx')).BufferCachePanel,
}));
export const MembersPanel = lazy(async () => ({
  default: (await import('./pool/MembersPanel.tsx')).MembersPanel,
}));
export const TiersPanel = lazy(async () => ({ default: (await import('./pool/TiersPanel.tsx')).TiersPanel }));
export const MetadataPanel = lazy(async () => ({
  default: (await import('./pool/MetadataPanel.tsx')).MetadataPanel,
}));
