# Cemented paste, pumped to a borehole and along one level of a mine to a stope.
sources:
  - { id: gateway, type: mqtt, url: 'mqtt://127.0.0.1:1883' }
lines:
  - id: backfill
    pipe: { innerDiameter: 200 mm, wallThickness: 12.7 mm, roughness: 0.045 mm, maxPressure: 12 MPa, openOutlet: true }
    # Distances are along the pipe, so the borehole falls by as much as it is long.
    profile: [[0 m, 0 m], [300 m, 0 m], [650 m, -350 m], [2100 m, -350 m]]
    slurry:
      solidsDensity: 2850 kg/m3
      d50: 30 um
      concentration: 74 %wt
      # A yield stress this high makes it a paste, which is laminar by design.
      yieldStress: 220 Pa
      plasticViscosity: 0.5 Pa.s
      settingTime: 3 h
    operation: { flow: 110 m3/h }
    sensors:
      - { tag: PT-1, kind: pressure, at: 0 m, unit: kPa, source: gateway, address: backfill/PT-1 }
      - { tag: PT-2, kind: pressure, at: 290 m, unit: kPa, source: gateway, address: backfill/PT-2 }
      - { tag: PT-3, kind: pressure, at: 660 m, unit: kPa, source: gateway, address: backfill/PT-3 }
      - { tag: PT-4, kind: pressure, at: 1500 m, unit: kPa, source: gateway, address: backfill/PT-4 }
      - { tag: FT-1, kind: flow, at: 0 m, unit: m3/h, source: gateway, address: backfill/FT-1 }
      - { tag: DT-1, kind: density, at: 0 m, unit: kg/m3, source: gateway, address: backfill/DT-1 }
