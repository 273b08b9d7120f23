// Where sectors lie on the platter. Tracks are grouped into bands, numbered from the rim inwards.
// Inner tracks are shorter, so the platter is divided into recording zones, each with its own track size.
// Either the bands shrink with their tracks, or, where the host sees them as zones, they get more tracks.

const RECORDING_ZONES = 32;
const BLOCK_SECTORS = 8;

export interface GeometryPlan {
  outerBandSectors: number;
  outerTrackSectors: number;
  innerTrackSectors: number;
  keepsBandSize?: boolean;
  /** Bands at the rim that the drive keeps for itself, before those that hold `capacitySectors`. */
  reservedBands: number;
  capacitySectors: number;
  /** The platter has room for so many, if that is more. The rest of it is then left unused. */
  platterSectors?: number;
}

interface RecordingZone {
  firstBand: number;
  firstSector: number;
  firstTrack: number;
  tracksPerBand: number;
  trackSectors: number;
  bandSectors: number;
}

export class Geometry {
  /** At the rim. */
  readonly tracksPerBand: number;
  /** From rim to hub, used or not. */
  readonly tracks: number;
  readonly bands: number;
  readonly sectors: number;
  private readonly zones: RecordingZone[] = [];

  constructor(plan: GeometryPlan) {
    const {
      outerBandSectors,
      outerTrackSectors: outer,
      innerTrackSectors: inner,
      keepsBandSize = false,
      reservedBands,
    } = plan;
    const capacitySectors = Math.max(plan.capacitySectors, plan.platterSectors ?? 0);
    this.tracksPerBand = Math.ceil(outerBandSectors / outer);
    const meanBandSectors = keepsBandSize
      ? outerBandSectors
      : (outerBandSectors * (outer + inner)) / (2 * outer);
    const dataBands = Math.ceil(capacitySectors / meanBandSectors);
    const zoneCount = outer === inner ? 1 : Math.min(RECORDING_ZONES, dataBands);
    const endSector = reservedBands * outerBandSectors + capacitySectors;
    let band = 0;
    let sector = 0;
    let track = 0;
    for (let i = 0; i < zoneCount && sector < endSector; i++) {
      const tapered =
        Math.round((outer + ((inner - outer) * i) / (zoneCount - 1)) / BLOCK_SECTORS) * BLOCK_SECTORS;
      const trackSectors = i === 0 ? outer : Math.min(outer, tapered);
      const tracksPerBand = keepsBandSize ? Math.ceil(outerBandSectors / trackSectors) : this.tracksPerBand;
      const bandSectors = Math.min(outerBandSectors, trackSectors * tracksPerBand);
      const first = { firstBand: band, firstSector: sector, firstTrack: track };
      this.zones.push({ ...first, tracksPerBand, trackSectors, bandSectors });
      const needed = Math.ceil((endSector - sector) / bandSectors);
      const share = reservedBands + Math.round((dataBands * (i + 1)) / zoneCount) - band;
      const bands = i === zoneCount - 1 ? needed : Math.min(needed, share);
      band += bands;
      sector += bands * bandSectors;
      track += bands * tracksPerBand;
    }
    this.bands = this.bandOf(reservedBands * outerBandSectors + plan.capacitySectors - 1) + 1;
    this.sectors = this.bandStart(this.bands);
    this.tracks = track;
  }

  private zoneOfBand(band: number): RecordingZone {
    let i = 0;
    while (i + 1 < this.zones.length && this.zones[i + 1].firstBand <= band) i++;
    return this.zones[i];
  }

  private zoneOfSector(sector: number): RecordingZone {
    let i = 0;
    while (i + 1 < this.zones.length && this.zones[i + 1].firstSector <= sector) i++;
    return this.zones[i];
  }

  bandOf(sector: number): number {
    const { firstBand, firstSector, bandSectors } = this.zoneOfSector(sector);
    return firstBand + Math.floor((sector - firstSector) / bandSectors);
  }

  /** Counted from the rim. The fraction says how far round its track the sector lies. */
  trackOf(sector: number): number {
    const { firstSector, firstTrack, tracksPerBand, trackSectors, bandSectors } = this.zoneOfSector(sector);
    const bands = Math.floor((sector - firstSector) / bandSectors);
    return firstTrack + bands * tracksPerBand + (sector - firstSector - bands * bandSectors) / trackSectors;
  }

  tracksOf(band: number): number {
    return this.zoneOfBand(band).tracksPerBand;
  }

  /** Also takes the number of bands, for the end of the last one. */
  bandStart(band: number): number {
    const { firstBand, firstSector, bandSectors } = this.zoneOfBand(band);
    return firstSector + (band - firstBand) * bandSectors;
  }

  trackSectors(band: number): number {
    return this.zoneOfBand(band).trackSectors;
  }

  bandSectors(band: number): number {
    return this.zoneOfBand(band).bandSectors;
  }

  /** Cuts a range at the ends of bands. */
  forEachBand(
    sector: number,
    sectors: number,
    visit: (band: number, start: number, end: number) => void,
  ): void {
    for (let band = this.bandOf(sector), start = sector; start < sector + sectors; band++) {
      const end = Math.min(sector + sectors, this.bandStart(band + 1));
      visit(band, start, end);
      start = end;
    }
  }
}
