// Panels that the first screen does not show, and whose code is loaded when one is first shown.
// They share rules with other panels, so their styles are there from the start.

import { lazyExport } from '../shared/lazy-export.ts';
import './files/files.css';
import './pool/pool.css';
import './setup/setup.css';
import './devices/devices.css';
import './recovery/recovery.css';
import './console/console.css';
import './sysfs/sysfs.css';

export const ConsolePanel = lazyExport(() => import('./console/ConsolePanel.tsx'), 'ConsolePanel');
export const DevicesPanel = lazyExport(() => import('./devices/DevicesPanel.tsx'), 'DevicesPanel');
export const CoherencePanel = lazyExport(() => import('./files/CoherencePanel.tsx'), 'CoherencePanel');
export const RecoveryPanel = lazyExport(() => import('./recovery/RecoveryPanel.tsx'), 'RecoveryPanel');
export const SetupPanel = lazyExport(() => import('./setup/SetupPanel.tsx'), 'SetupPanel');
export const SysfsPanel = lazyExport(() => import('./sysfs/SysfsPanel.tsx'), 'SysfsPanel');
export const FilesPanel = lazyExport(() => import('./files/FilesPanel.tsx'), 'FilesPanel');
export const BufferCachePanel = lazyExport(() => import('./files/BufferCachePanel.tsx'), 'BufferCachePanel');
export const MembersPanel = lazyExport(() => import('./pool/MembersPanel.tsx'), 'MembersPanel');
export const TiersPanel = lazyExport(() => import('./pool/TiersPanel.tsx'), 'TiersPanel');
export const MetadataPanel = lazyExport(() => import('./pool/MetadataPanel.tsx'), 'MetadataPanel');
