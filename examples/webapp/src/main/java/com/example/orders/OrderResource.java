package com.example.orders;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.ClientErrorException;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.net.URI;

/** Takes orders. It answers without waiting for the mail. */
@Path("orders")
@Consumes(MediaType.APPLICATION_JSON)
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class OrderResource {
  private static final int MOST_PER_ORDER = 10;

  /** The body of a request. */
  public static class NewOrder {
    @NotBlank
    @Email
    @Size(max = 254)
    public String email = "";

    @Positive public int quantity;
  }

  @PersistenceContext EntityManager database;
  @Inject Confirmations confirmations;

  @POST
  @Transactional
  public Response place(@NotNull @Valid NewOrder request) {
    var order = new PurchaseOrder(request.email, request.quantity);
    database.persist(order);
    confirmations.send(order.getId());

    // Late on purpose: the rollback takes the mail with it.
    if (order.getQuantity() > MOST_PER_ORDER) {
      throw new ClientErrorException(
          Response.status(Response.Status.CONFLICT)
              .type(MediaType.TEXT_PLAIN)
              .entity("Order at most " + MOST_PER_ORDER + ".\n")
              .build());
    }
    return Response.created(URI.create("orders/" + order.getId())).entity(order).build();
  }

  @GET
  @Path("{id}")
  public PurchaseOrder find(@PathParam("id") String id) {
    PurchaseOrder order = database.find(PurchaseOrder.class, id);
    if (order == null) {
      throw new NotFoundException();
    }
    return order;
  }
}
