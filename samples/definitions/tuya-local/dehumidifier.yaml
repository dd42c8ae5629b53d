# The made-up dehumidifier of the samples, in the form of a tuya-local device file.
name: Dehumidifier
products:
  - id: dehumidifier0001
entities:
  - entity: humidifier
    dps:
      - id: 1
        type: boolean
        name: switch
      - id: 2
        type: integer
        name: humidity
        unit: "%"
        range:
          min: 30
          max: 80
        mapping:
          - step: 5
      - id: 6
        type: integer
        name: current_humidity
        unit: "%"
  - entity: select
    name: Fan speed
    dps:
      - id: 4
        type: string
        name: option
        mapping:
          - dps_val: high
            value: High
          - dps_val: low
            value: Low
  - entity: sensor
    class: temperature
    dps:
      - id: 7
        type: integer
        name: sensor
        unit: C
        mapping:
          - scale: 10
  - entity: binary_sensor
    name: Tank
    class: problem
    dps:
      - id: 19
        type: bitfield
        name: sensor
        mapping:
          - dps_val: 1
            value: true
          - value: false
