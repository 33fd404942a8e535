import {
  Body,
  Controller,
  Get,
  Header,
  Inject,
  NotFoundException,
  Param,
  Post,
  StreamableFile,
  UseGuards,
  UseInterceptors,
} from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import {
  ApiForbiddenResponse,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiPayloadTooLargeResponse,
  ApiProduces,
} from '@nestjs/swagger';
import { Integer } from 'entt-models';
import { EnTTPipe, Returns } from 'entt-models/nestjs';
import { Attachment, ATTACHMENT_TYPES, MAX_ATTACHMENT_SIZE, NewAttachment } from '../../models';
import { sameOriginOnly } from './access';
import { OrderStore } from './order-store';

const integer = new EnTTPipe({ type: Integer });

/** The model sees a file only once it is in memory, so multer cuts off one that is far too large. */
const limits = { fileSize: 2 * MAX_ATTACHMENT_SIZE, files: 1, fields: 10 };

@Controller('orders/:id/attachments')
export class AttachmentsController {
  constructor(@Inject(OrderStore) private readonly store: OrderStore) {}

  @Post()
  @UseGuards(sameOriginOnly)
  @UseInterceptors(FileInterceptor('file', { limits }))
  @Returns(Attachment)
  @ApiForbiddenResponse({ description: 'A page of another origin sent the form' })
  @ApiNotFoundResponse({ description: 'There is no such order' })
  @ApiPayloadTooLargeResponse({ description: 'The file is far too large' })
  async attach(
    @Param('id', integer) id: number,
    @Body(new EnTTPipe({ type: NewAttachment })) attachment: NewAttachment,
  ): Promise<Attachment> {
    const stored = await this.store.attach(id, attachment);
    if (!stored) throw new NotFoundException('There is no such order');
    return stored;
  }

  // Nobody has inspected the content, so a browser is to save it, and neither show it nor guess its type.
  @Get(':attachmentId')
  @Header('X-Content-Type-Options', 'nosniff')
  @ApiProduces(...ATTACHMENT_TYPES)
  @ApiOkResponse({ description: 'The file', schema: { type: 'string', format: 'binary' } })
  @ApiNotFoundResponse({ description: 'The order has no such attachment' })
  async download(
    @Param('id', integer) id: number,
    @Param('attachmentId', integer) attachmentId: number,
  ): Promise<StreamableFile> {
    const file = await this.store.findFile(id, attachmentId);
    if (!file) throw new NotFoundException('The order has no such attachment');
    return new StreamableFile(file.content, { type: file.type, disposition: saveAs(file.name) });
  }
}

/** RFC 8187 reserves four characters that `encodeURIComponent` leaves alone. */
function saveAs(name: string): string {
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (each) => `%${each.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename*=UTF-8''${encoded}`;
}
