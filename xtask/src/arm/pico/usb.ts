// A PC at the other end of the USB cable. It sets the device up and opens its serial port.

import {
  createSetupPacket,
  DataDirection,
  DescriptorType,
  getDescriptorPacket,
  setDeviceAddressPacket,
  setDeviceConfigurationPacket,
  SetupRecipient,
  SetupType,
} from "rp2040js";

import type { Chip } from "./board.js";

const PACKET = 64;
const SET_CONTROL_LINES = 0x22;

/** Nanoseconds between two requests on the control endpoint. */
const PAUSE = 2e6;

export class UsbHost {
  private chip!: Chip;
  private isOpen = true;
  /** The requests that are still to be answered. The first has been sent. */
  private requests: Uint8Array[] = [];
  private input = Buffer.alloc(0);
  /** The endpoint that has room for a packet, if one has. */
  private waiting?: number;

  constructor(private readonly onOutput: (bytes: Uint8Array) => void) {}

  attach(chip: Chip) {
    const { usbCtrl: controller } = chip;
    [this.chip, this.input, this.waiting] = [chip, Buffer.alloc(0), undefined];
    this.requests = [
      setDeviceAddressPacket(1),
      getDescriptorPacket(DescriptorType.Device, 18),
      getDescriptorPacket(DescriptorType.Configration, 255),
      setDeviceConfigurationPacket(1),
      this.controlLines(),
    ];
    controller.onUSBEnabled = controller.resetDevice.bind(controller);
    controller.onResetReceived = this.goOn.bind(this);
    controller.onEndpointWrite = (endpoint, bytes) => {
      if (endpoint !== 0) {
        this.onOutput(bytes);
      } else if (bytes.length < PACKET) {
        this.requests.shift();
        this.goOn();
      }
    };
    controller.onEndpointRead = (endpoint) => {
      if (endpoint !== 0) {
        this.waiting = endpoint;
        this.deliver();
      }
    };
  }

  send(bytes: Buffer) {
    this.input = Buffer.concat([this.input, bytes]);
    this.deliver();
  }

  /** Opens or closes the port, which the device knows by DTR. */
  setOpen(isOpen: boolean) {
    this.isOpen = isOpen;
    if (this.requests.push(this.controlLines()) === 1) {
      this.goOn();
    }
  }

  private controlLines(): Uint8Array {
    return createSetupPacket({
      dataDirection: DataDirection.HostToDevice,
      type: SetupType.Class,
      recipient: SetupRecipient.Interface,
      bRequest: SET_CONTROL_LINES,
      wValue: Number(this.isOpen),
      wIndex: 0,
      wLength: 0,
    });
  }

  private goOn() {
    const { clock, usbCtrl: controller } = this.chip;
    const [request] = this.requests;
    if (request) {
      clock.createAlarm(controller.sendSetupPacket.bind(controller, request)).schedule(PAUSE);
    }
    this.deliver();
  }

  private deliver() {
    if (this.waiting !== undefined && this.requests.length === 0 && this.input.length > 0) {
      this.chip.usbCtrl.endpointReadDone(this.waiting, this.input.subarray(0, PACKET));
      [this.input, this.waiting] = [this.input.subarray(PACKET), undefined];
    }
  }
}
